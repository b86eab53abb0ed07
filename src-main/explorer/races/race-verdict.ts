// Judges whether two overlapping intents left what they should have, and writes the expectation that says so.
import { departures, matches } from '../../automation/match.js';
import { isSameLine, writeLine, type ViewLine } from '../../automation/view-lines.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import { inWords } from '../../scenario-format/sentences.js';
import { ANY } from '../../scenario-format/variables.js';
import { expectedText, expectedValue } from '../../scenario-format/wildcards.js';
import { commonText, commonValue, NO_COUNTERS, type Counters } from './generalize.js';
import type { Snapshot, ValueAddress } from './snapshot.js';

const MOST_CLAIMS = 3;

/** One thing that holds if the second intent waits for the first. */
export interface RaceExpectation {
  expectation: Expectation;
  holds(snapshot: Snapshot): boolean;
  /** How a snapshot differs from it. */
  describe(snapshot: Snapshot): string;
}

export interface Evidence {
  /** Several runs in which the second intent waited for the first. */
  inTurn: Snapshot[];
  /** The later intent alone, as if the module had dropped the earlier one. */
  alone: Snapshot;
  isCounter: Counters;
  /** Whether the earlier intent's handler may have stopped on purpose when the later intent came. */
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
  const pattern = expectedValue(wanted, new Map());
  return {
    expectation: { instance, [key]: { [name]: wanted } },
    holds: ({ values }) => matches(pattern, values[at] ?? null),
    describe: ({ values: { [at]: actual = null } }) => {
      const [{ where = '', before = wanted, after = actual } = {}] = departures(pattern, actual);
      return `the ${key === 'pages' ? 'page' : 'link'} ${quote(name)} of ${instance} has ${shown(after)}${where && ` at ${where}`} in the place of ${shown(before)}`;
    },
  };
}

function valueClaims(snapshots: Snapshot[], isCounter: Counters): RaceExpectation[] {
  return Object.keys(snapshots[0]?.values ?? {}).flatMap((at) => {
    const values = snapshots.map((snapshot) => snapshot.values[at]);
    const wanted = values.every((value) => value !== undefined) ? commonValue(values, isCounter, at) : ANY;
    return wanted === ANY ? [] : [valueClaim(at, wanted)];
  });
}

/** The lines of the first run, with wildcards where the runs with the same kinds of line differ from it. */
function commonLines(snapshots: Snapshot[], isCounter: Counters): ViewLine[] {
  const shapeOf = ({ lines }: Snapshot): string => lines.map(({ kind }) => kind).join();
  const [first] = snapshots;
  const alike = snapshots.filter((snapshot) => first && shapeOf(snapshot) === shapeOf(first));
  return (first?.lines ?? []).map(({ kind }, index) => {
    const texts = alike.map(({ lines }) => lines[index]?.text ?? '');
    return { kind, text: commonText(texts, isCounter) };
  });
}

function partClaims(snapshots: Snapshot[], isCounter: Counters): RaceExpectation[] {
  const lines = commonLines(snapshots, isCounter).flatMap((line, index) =>
    line.kind === 'page' || ['', ANY].includes(line.text) ? [] : [lineClaim(line, index)],
  );
  return [...lines, ...valueClaims(snapshots, isCounter)];
}

/**
 * The expectations that the overlap breaks; none if it is no race. A fix may drop the earlier intent or queue
 * the later one, so expectations that hold for both fixes come first.
 */
export function brokenClaims(overlapped: Snapshot, evidence: Evidence): RaceExpectation[] {
  const { inTurn, alone, isCounter, gaveWay } = evidence;
  const either = [...inTurn, alone];
  // Both handlers wrote a stored count, but it ends as if only one had.
  const isLostUpdate = (claim: RaceExpectation): boolean =>
    !claim.holds(alone) && claim.describe(alone) === claim.describe(overlapped);
  const tiers: [RaceExpectation[], Snapshot[]][] = [[partClaims(either, isCounter), either]];
  if (!gaveWay)
    tiers.push(
      [partClaims(inTurn, isCounter), inTurn],
      [[viewClaim(commonLines(inTurn, isCounter))], inTurn],
      [valueClaims(inTurn, NO_COUNTERS).filter(isLostUpdate), inTurn],
    );
  const broken = tiers.map(([claims, truths]) =>
    claims.filter((claim) => truths.every(claim.holds) && !claim.holds(overlapped)),
  );
  return broken.find((claims) => claims.length > 0)?.slice(0, MOST_CLAIMS) ?? [];
}
