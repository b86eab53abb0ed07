// Cuts a sequence down to the fewest moves and the simplest values that still show what it found.
// fast-check's shrinker cannot shrink examples and samples that it did not make, and each trial costs a process.
import { setImmediate } from 'node:timers/promises';
import { STRING_TYPE } from '../common/string-type.js';
import { spell } from '../scenario-format/variables.js';
import type { Argument, Move } from './moves.js';
import type { TypeValues } from './values/type-values.js';

/** Plays the moves. If the finding still shows, it returns the moves that were played, which may be fewer. */
export type Reproduces = (moves: Move[]) => Promise<Move[] | undefined>;

const replaced = <T>(list: T[], index: number, ...items: T[]): T[] => [
  ...list.slice(0, index),
  ...items,
  ...list.slice(index + 1),
];

function* shorter(moves: Move[]): Generator<Move[]> {
  const { length } = moves;
  // Most findings need only the last move or two, after the intent before them.
  const intent = moves.filter((move, index) => move.kind === 'intent' && index < length - 1).at(-1);
  if (length > 1) yield moves.slice(-1);
  if (length > 2 && intent) yield [intent, ...moves.slice(-1)];
  if (length > 3 && intent) yield* [moves.slice(-2), [intent, ...moves.slice(-2)]];
  for (let size = Math.floor(length / 2); size > 0; size = size > 1 ? Math.ceil(size / 2) : 0)
    for (let from = 0; from < length; from += size)
      yield [...moves.slice(0, from), ...moves.slice(from + size)];
  for (const [index, move] of moves.entries())
    if (move.kind === 'intent' && move.noWait) yield replaced(moves, index, { ...move, noWait: false });
}

async function* simplerArguments<T extends Argument>(
  given: T[],
  values: TypeValues,
  canOmit: boolean,
): AsyncGenerator<T[]> {
  for (const [index, one] of given.entries()) {
    // The search among one argument's values is short, but a move may have many arguments.
    await setImmediate();
    if (one.optional && canOmit) yield replaced(given, index);
    if (one.value !== undefined)
      for (const value of values.simpler(one.type, one.value))
        yield replaced(given, index, { ...one, value });
  }
}

async function* simplerMoves(move: Move | undefined, values: TypeValues): AsyncGenerator<Move> {
  if (move?.kind === 'intent')
    for await (const given of simplerArguments(move.given, values, true)) yield { ...move, given };
  if (move?.kind === 'link')
    for await (const writes of simplerArguments(move.writes, values, false)) yield { ...move, writes };
  if (move?.kind === 'tap')
    for (const text of values.simpler(STRING_TYPE, move.text)) yield { ...move, text: spell(text) };
}

/** Simplifies one move and all that equal it together, since a fault may need equal values. */
async function* simplerAt(moves: Move[], index: number, values: TypeValues): AsyncGenerator<Move[]> {
  const textOf = (move: Move | undefined): string => JSON.stringify({ ...move, noWait: undefined });
  const isEqual = moves.map((move) => textOf(move) === textOf(moves[index]));
  for await (const simpler of simplerMoves(moves[index], values))
    yield moves.map((move, other) =>
      isEqual[other] ? { ...simpler, ...('noWait' in move && { noWait: move.noWait }) } : move,
    );
}

/** Simplifies all values at once. That saves many trials where only the number of moves matters. */
async function allSimplest(moves: Move[], values: TypeValues, hasTime: () => boolean): Promise<Move[]> {
  const simplest: Move[] = [];
  for (let move of moves) {
    while (hasTime()) {
      const next = await simplerMoves(move, values).next();
      if (next.done) break;
      move = next.value;
    }
    simplest.push(move);
  }
  return simplest;
}

export async function shrink(
  found: Move[],
  values: TypeValues,
  check: Reproduces,
  hasTime: () => boolean,
): Promise<Move[]> {
  let best = found;
  const tried = new Set([JSON.stringify(found)]);
  const improve = async (candidates: Iterable<Move[]> | AsyncIterable<Move[]>): Promise<boolean> => {
    for await (const moves of candidates) {
      if (!hasTime()) break;
      const key = JSON.stringify(moves);
      if (moves[0]?.kind !== 'intent' || tried.has(key)) continue;
      tried.add(key);
      const played = await check(moves);
      if (!played) continue;
      best = played;
      return true;
    }
    return false;
  };
  await improve([await allSimplest(best.slice(0, 1), values, hasTime)]);
  for (let before: Move[] | undefined; before !== best;) {
    before = best;
    while (await improve(shorter(best)));
    await improve([await allSimplest(best, values, hasTime)]);
    for (let index = best.length - 1; index >= 0 && hasTime(); index--)
      while (await improve(simplerAt(best, index, values)));
  }
  return best;
}
