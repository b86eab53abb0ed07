// Judges whether two overlapping intents left what they should have, and writes the expectation that says so.
import { departures, matches } from '../../automation/match.js';
import { isSameLine, type ViewLine } from '../../automation/same-content.js';
import { writeLine } from '../../automation/view-lines.js';
import { quote, truncate } from '../../common/text/words.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation } from '../../scenario-format/definition.js';
import { inWords } from '../../scenario-format/sentences.js';
import { ANY } from '../../scenario-format/variables.js';
import { expectedText, expectedValue } from '../../scenario-format/wildcards.js';
import { commonText, commonValue, NO_COUNTERS, type Counters } from './generalize.js';
import type { Snapshot, ValueAddress } from './snapshot.js';

const MOST_EXPECTATIONS = 3;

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
  stoppedEarly: boolean;
}

const patternOf = ({ kind, text }: ViewLine): Parameters<typeof isSameLine>[0] => ({
  kind,
  text: expectedText(text, new Map()),
});
const shown = (value: Json | undefined): string => truncate(inWords(JSON.stringify(value ?? null)), 120);

function expectLine(wanted: ViewLine, position: number): RaceExpectation {
  return {
    expectation: { line: wanted.text },
    holds: ({ lines }) => lines.some(({ text }) => matches(patternOf(wanted).text, text)),
    describe: ({ lines: { [position]: actual } }) =>
      `the view ${actual ? `shows ${quote(actual.text)} in the place of` : 'lacks'} ${quote(inWords(wanted.text))}`,
  };
}

function expectView(wanted: ViewLine[]): RaceExpectation {
  return {
    expectation: { view: wanted.map(writeLine) },
    holds: ({ lines }) =>
      lines.length === wanted.length &&
      wanted.every((line, index) => isSameLine(patternOf(line), lines[index])),
    describe: ({ lines }) =>
      `the view has ${lines.length > wanted.length ? 'more lines' : 'its lines in another order'}`,
  };
}

function expectValue(at: string, wanted: Json): RaceExpectation {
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

function expectValues(snapshots: Snapshot[], isCounter: Counters): RaceExpectation[] {
  return Object.keys(snapshots[0]?.values ?? {}).flatMap((at) => {
    const values = snapshots.map((snapshot) => snapshot.values[at]);
    const wanted = values.every((value) => value !== undefined) ? commonValue(values, isCounter, at) : ANY;
    return wanted === ANY ? [] : [expectValue(at, wanted)];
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

function expectParts(snapshots: Snapshot[], isCounter: Counters): RaceExpectation[] {
  const lines = commonLines(snapshots, isCounter).flatMap((line, index) =>
    line.kind === 'page' || ['', ANY].includes(line.text) ? [] : [expectLine(line, index)],
  );
  return [...lines, ...expectValues(snapshots, isCounter)];
}

/**
 * The expectations that the overlap breaks; none if it is no race. A fix may drop the earlier intent or queue
 * the later one, so expectations that hold for both fixes come first.
 */
export function brokenExpectations(overlapped: Snapshot, evidence: Evidence): RaceExpectation[] {
  const { inTurn, alone, isCounter, stoppedEarly } = evidence;
  const either = [...inTurn, alone];
  // Both handlers wrote a stored count, but it ends as if only one had.
  const isLostUpdate = (one: RaceExpectation): boolean =>
    !one.holds(alone) && one.describe(alone) === one.describe(overlapped);
  const tiers: [RaceExpectation[], Snapshot[]][] = [[expectParts(either, isCounter), either]];
  if (!stoppedEarly)
    tiers.push(
      [expectParts(inTurn, isCounter), inTurn],
      [[expectView(commonLines(inTurn, isCounter))], inTurn],
      [expectValues(inTurn, NO_COUNTERS).filter(isLostUpdate), inTurn],
    );
  const broken = tiers.map(([expectations, references]) =>
    expectations.filter((one) => references.every(one.holds) && !one.holds(overlapped)),
  );
  return broken.find((expectations) => expectations.length > 0)?.slice(0, MOST_EXPECTATIONS) ?? [];
}
