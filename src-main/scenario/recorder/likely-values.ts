// Finds the values that a recording keeps as they are, although a replay may well give others.
import type { Classifier } from '../../automation/variable-values/classifier.js';
import { looksRandom } from '../../automation/variable-values/tokens.js';
import { listOf, quote } from '../../common/text/words.js';
import type { Step } from '../../scenario-format/definition.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { ANY } from '../../scenario-format/variables.js';

const MOST_NAMED = 3;
/** A random number, a serial number, or a reading of a clock that counts from the machine's start. */
const LONG_INTEGER = /^\d{4,}(?!00)\d\d$/;
/** A random or measured number. A price with a rounding error, or a third, has few different digits. */
const isLongFraction = (token: string): boolean => /^\d+\.\d{9,}$/.test(token) && new Set(token).size > 6;
/** Even a small number under such a key is measured, or random. */
const MEASURED_KEY = /^(?:took|latency|uptime|hrtime|nonce)$|elapsed|random/i;

/** A short code such as `no5ekf`, which has a digit between letters or a letter between digits. */
const isShortCode = (token: string): boolean =>
  /^[a-z\d]{6,7}$/.test(token) && /[a-z]\d+[a-z]|\d[a-z]+\d/.test(token);

const firstFew = (values: Iterable<string>): string =>
  listOf([...values].slice(0, MOST_NAMED).map(quote), 'and');

/** A note for days and times that are expected as they are. `times` comes from `Classifier.nearTimesIn`. */
export function noteOfNearTimes(times: string[]): string[] {
  if (times.length === 0) return [];
  return [
    `${firstFew(times)} may be counted from the clock, and differ in a later run. If so, put ${ANY} there.`,
  ];
}

/** A note for members that are not expected, since their keys are generated. */
export function noteOfVaryingKeys(keys: string[]): string[] {
  if (keys.length === 0) return [];
  return [`Nothing is expected under ${firstFew(keys)}, since such a key differs from run to run.`];
}

/** Notes that name the first few, if there are any. */
export function noteOfLikelyValues(steps: Step[], classifier: Classifier): string[] {
  const given = new Set<string>();
  const likely = new Set<string>();
  const isLikely = (token: string): boolean =>
    !given.has(token) &&
    (LONG_INTEGER.test(token) || isLongFraction(token) || looksRandom(token) || isShortCode(token));
  for (const { expect, ...action } of steps) {
    // What a step sends is the same in a replay, and so is a module's copy of it.
    classifier.mapLeaves(action, (leaf) =>
      classifier.tokenize(String(leaf)).forEach((one) => given.add(one)),
    );
    const expected = expectationsOf({ expect }).map((one) => ({ ...one, module: undefined }));
    classifier.mapLeaves([action, expected], (leaf, key) => {
      const text = String(leaf);
      if (typeof leaf === 'number' && MEASURED_KEY.test(key) && !given.has(text)) likely.add(text);
      const pieces = classifier
        .classify(text)
        .filter(({ kind, sure }) => !sure && (kind === 'id' || kind === 'time'));
      const tokens =
        pieces.length > 0 ? pieces.map((piece) => piece.text) : classifier.tokenize(text).filter(isLikely);
      for (const token of tokens) likely.add(token);
    });
    if (likely.size >= MOST_NAMED) break;
  }
  const near = classifier.nearTimesIn(steps.map(({ expect }) => expect));
  const others = [...likely].filter((token) => !near.includes(token));
  if (others.length === 0) return noteOfNearTimes(near);
  return [
    `${firstFew(others)} may be made anew in each run. Replay it, to turn what differs into wildcards.`,
    ...noteOfNearTimes(near),
  ];
}
