// Judges whether two overlapping intents left what they should have, and writes the expectation that says so.
import { departures, matches } from '../../automation/match.js';
import { isSameLine, writeLine, type ViewLine } from '../../automation/view-lines.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import { inWords } from '../../scenario-format/sentences.js';
import { ANY } from '../../scenario-format/variables.js';
import { expectedText, expectedValue } from '../../scenario-format/wildcards.js';
import { commonText, commonValue, type Counters } from './generalize.js';
import type { Snapshot, ValueAddress } from './snapshot.js';

const MOST_CLAIMS = 3;
const NO_COUNTERS: Counters = () => false;

/** One thing that holds after the intents in turn. */
export interface RaceExpectation {
  expectation: Expectation;
  holds(snapshot: Snapshot): boolean;
  /** How a snapshot departs from it. */
  describe(snapshot: Snapshot): string;
}

export interface Evidence {
  /** The two intents in turn, in several runs. */
  inTurn: Snapshot[];
  /** The later intent alone, which is what dropping the earlier one comes to. */
  alone: Snapshot;
  isCounter: Counters;
  /** Whether the earlier intent's handler may have given way. */
  gaveWay: boolean;
}

const patternOf = ({ kind, text }: ViewLine): Parameters<typeof isSameLine>[0] => ({
  kind,
  text: expectedText(text, new Map()),
});
const shown = (value: Json | undefined): string => truncate(inWords(JSON.stringify(value ?? null)), 120);

function lineClaim(wanted: ViewLine, position: number): RaceExpectation {
  return {
    expectation: { line: wanted.text },
    holds: ({ lines }) => lines.some(({ text }) => matches(patternOf(wanted).text, text)),
    describe: ({ lines: { [position]: actual } }) =>
      `the view ${actual ? `shows ${quote(actual.text)} in the place of` : 'lacks'} ${quote(inWords(wanted.text))}`,
  };
}

function viewClaim(wanted: ViewLine[]): RaceExpectation {
  return {
    expectation: { view: wanted.map(writeLine) },
    holds: ({ lines }) =>
      lines.length === wanted.length &&
      wanted.every((line, index) => isSameLine(patternOf(line), lines[index])),
    describe: ({ lines }) =>
      `the view has ${lines.length > wanted.length ? 'more lines' : 'its lines in another order'}`,
  };
}

function valueClaim(at: string, wanted: Json): RaceExpectation {
  const [instance, key, name] = JSON.parse(at) as ValueAddress;
  return {
    expectation: { instance, [key]: { [name]: wanted } },
    holds: ({ values }) => matches(expectedValue(wanted, new Map()), values.get(at) ?? null),
    describe: ({ values }) => {
      const actual = values.get(at) ?? null;
      const [{ where = '', before = wanted, after = actual } = {}] = departures(
        expectedValue(wanted, new Map()),
        actual,
      );
      return `the ${key === 'pages' ? 'page' : 'link'} ${quote(name)} of ${instance} has ${shown(after)}${where && ` at ${where}`} in the place of ${shown(before)}`;
    },
  };
}

function valueClaims(snapshots: Snapshot[], isCounter: Counters): RaceExpectation[] {
  return [...(snapshots[0]?.values.keys() ?? [])].flatMap((at) => {
    const values = snapshots.map((snapshot) => snapshot.values.get(at));
    const wanted = values.every((value) => value !== undefined) ? commonValue(values, isCounter, at) : ANY;
    return wanted === ANY ? [] : [valueClaim(at, wanted)];
  });
}

/** Where the runs have different lines, each of the first's is expected as it is; those that the others lack fall away later. */
function viewClaims(
  snapshots: Snapshot[],
  isCounter: Counters,
): { lines: RaceExpectation[]; whole: RaceExpectation[] } {
  const shapeOf = ({ lines }: Snapshot): string => lines.map(({ kind }) => kind).join();
  const [first] = snapshots;
  const alike = snapshots.filter((snapshot) => first && shapeOf(snapshot) === shapeOf(first));
  const wanted = (first?.lines ?? []).map(({ kind }, index) => ({
    kind,
    text: commonText(
      alike.map(({ lines }) => lines[index]?.text ?? ''),
      isCounter,
    ),
  }));
  return {
    lines: wanted.flatMap((line, index) =>
      line.kind === 'page' || ['', ANY].includes(line.text) ? [] : [lineClaim(line, index)],
    ),
    whole: [viewClaim(wanted)],
  };
}

/**
 * What the overlap got wrong; nothing if it is no race. A module may be fixed by dropping the earlier intent or by
 * taking both in turn, so claims that hold either way come first.
 */
export function brokenClaims(
  overlapped: Snapshot,
  { inTurn, alone, isCounter, gaveWay }: Evidence,
): RaceExpectation[] {
  const either = [...inTurn, alone];
  const { lines, whole } = viewClaims(inTurn, isCounter);
  const tiers: [RaceExpectation[], Snapshot[]][] = [
    [[...viewClaims(either, isCounter).lines, ...valueClaims(either, isCounter)], either],
  ];
  if (!gaveWay)
    tiers.push(
      [[...lines, ...valueClaims(inTurn, isCounter)], inTurn],
      [whole, inTurn],
      // Both wrote a stored count, and yet it is as if one had not.
      [
        valueClaims(inTurn, NO_COUNTERS).filter(
          (claim) => !claim.holds(alone) && claim.describe(alone) === claim.describe(overlapped),
        ),
        inTurn,
      ],
    );
  const broken = tiers.map(([claims, truths]) =>
    claims.filter((claim) => truths.every(claim.holds) && !claim.holds(overlapped)),
  );
  return broken.find((claims) => claims.length > 0)?.slice(0, MOST_CLAIMS) ?? [];
}
