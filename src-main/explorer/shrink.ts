// Cuts a sequence down to the fewest moves and the simplest values that still show what it found.
// fast-check's shrinker cannot shrink examples and samples that it did not make, and each trial costs a process.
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

function* simplerArguments<T extends Argument>(
  given: T[],
  values: TypeValues,
  canOmit: boolean,
): Generator<T[]> {
  for (const [index, one] of given.entries()) {
    if (one.optional && canOmit) yield replaced(given, index);
    if (one.value !== undefined)
      for (const value of values.simpler(one.type, one.value))
        yield replaced(given, index, { ...one, value });
  }
}

function* simplerMoves(move: Move | undefined, values: TypeValues): Generator<Move> {
  if (move?.kind === 'intent')
    for (const given of simplerArguments(move.given, values, true)) yield { ...move, given };
  if (move?.kind === 'link')
    for (const writes of simplerArguments(move.writes, values, false)) yield { ...move, writes };
  if (move?.kind === 'tap')
    for (const text of values.simpler(STRING_TYPE, move.text)) yield { ...move, text: spell(text) };
}

/** Simplifies one move and all that equal it together, since a fault may need equal values. */
function* simplerAt(moves: Move[], index: number, values: TypeValues): Generator<Move[]> {
  const textOf = (move: Move | undefined): string => JSON.stringify({ ...move, noWait: undefined });
  const isEqual = moves.map((move) => textOf(move) === textOf(moves[index]));
  for (const simpler of simplerMoves(moves[index], values))
    yield moves.map((move, other) =>
      isEqual[other] ? { ...simpler, ...('noWait' in move && { noWait: move.noWait }) } : move,
    );
}

/** Simplifies all values at once. That saves many trials where only the number of moves matters. */
function allSimplest(moves: Move[], values: TypeValues): Move[] {
  return moves.map((move) => {
    for (let next: Move | undefined = move; next; [next] = simplerMoves(move, values)) move = next;
    return move;
  });
}

export async function shrink(
  found: Move[],
  values: TypeValues,
  check: Reproduces,
  hasTime: () => boolean,
): Promise<Move[]> {
  let best = found;
  const tried = new Set([JSON.stringify(found)]);
  const improve = async (candidates: Iterable<Move[]>): Promise<boolean> => {
    for (const moves of candidates) {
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
  await improve([allSimplest(best.slice(0, 1), values)]);
  for (let before: Move[] | undefined; before !== best;) {
    before = best;
    while (await improve(shorter(best)));
    await improve([allSimplest(best, values)]);
    for (let index = best.length - 1; index >= 0; index--)
      while (await improve(simplerAt(best, index, values)));
  }
  return best;
}
