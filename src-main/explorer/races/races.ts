// Looks for two intents that leave a different view or links when they overlap than when one waits for the other.
import { sameJson } from '../../common/json/same-json.js';
import type { Json } from '../../protocol/values.js';
import type { ExploredModule } from '../context.js';
import type { IntentMove, Move, Sequences } from '../moves.js';
import type { ResponseTimes } from '../response-times.js';
import { shrink } from '../shrink.js';
import { play, type Played } from '../trial.js';
import { ALL_COUNTERS, commonText, commonValue, countersIn, NO_COUNTERS } from './generalize.js';
import { brokenExpectations, type Evidence, type RaceExpectation } from './race-verdict.js';
import type { Snapshot } from './snapshot.js';

const PAIRS_IN_A_ROUND = 4;
const MOST_CLEARED = 2;
/** More than a second, so that a time on show changes. */
const PAUSE_MS = 1100;
/** A race that shows in all of `sure` replays is certain. Any other gets `most` replays, and must show in `least`. */
const REPLAYS = { sure: 6, most: 16, least: 3 };

export interface Race {
  played: Played;
  expectations: RaceExpectation[];
  intermittent: boolean;
}

type Run = Played & { end: Snapshot };

export interface Suspect {
  moves: Move[];
  run: Run;
  evidence: Evidence;
}

/** How likely a pair is to be a race: 2 after a write out of order, 0 if only numbers differ, and otherwise 1. */
function weightOf({ steps, events }: Played, pair: number, ...ends: Snapshot[]): number {
  const [from = 0, to = Infinity] = [pair, pair + 1].map((index) => steps[2 * index]?.seq);
  if (events.some((event) => event.seq > from && event.seq < to && 'overwrote' in event && event.overwrote))
    return 2;
  const [a, b] = ends.map((end) => commonText([JSON.stringify(end)], ALL_COUNTERS));
  return a === b ? 0 : 1;
}

/** The last two intents overlap if `noWait` is true, and no others do. */
const withOverlap = (moves: Move[], noWait: boolean): Move[] =>
  moves.map((move, index) =>
    move.kind === 'intent' ? { ...move, noWait: noWait && index === moves.length - 2 } : move,
  );

/** What the earlier of the last two intents wrote and answered. Numbers are masked, since they may be counters. */
function workOf({ steps, events }: Played): { writes: number; answer: Json } {
  const seq = steps.at(-2)?.seq;
  const writes = events.filter(
    ({ kind, cause }) => cause === seq && ['view', 'link', 'intent'].includes(kind),
  );
  const result = events.find((event) => event.kind === 'result' && event.settles === seq);
  const answer = result?.kind === 'result' && !result.error ? (result.result ?? null) : 'no answer';
  return { writes: writes.length, answer: commonValue([answer], ALL_COUNTERS, '') };
}

/** A handler that stops for a later intent writes less than it otherwise would, or answers differently. */
function stoppedEarly(overlapped: Played, inTurn: Played): boolean {
  const now = workOf(overlapped);
  const usually = workOf(inTurn);
  return usually.writes === 0 || now.writes < usually.writes || !sameJson(now.answer, usually.answer);
}

export class RaceSearch {
  /** For each weight, how many suspects of it were no race. */
  private readonly cleared: number[] = [];

  constructor(
    private readonly subject: ExploredModule,
    private readonly times: ResponseTimes,
    private readonly sequences: Sequences,
    /** Gets each sequence that a round plays, since it may show a fault that is no race. */
    private readonly onPlayed: (played: Played) => Promise<void>,
  ) {}

  /** Plays several pairs in both orders, overlapped and then not, and judges the pairs whose results differ. */
  async round(number: number, hasTime: () => boolean): Promise<Suspect | undefined> {
    const pairs = this.sequences.pairs(number, PAIRS_IN_A_ROUND).flatMap(([a, b]): IntentMove[][] => [
      [a, b],
      [b, a],
    ]);
    const playAll = async (noWait: boolean): Promise<Played> => {
      const moves = pairs.flatMap((pair) => withOverlap(pair, noWait));
      const played = await play(this.subject, this.times, moves, { snapshots: true });
      await this.onPlayed(played);
      return played;
    };
    const overlapped = await playAll(true);
    const inTurn = await playAll(false);
    const suspects = pairs.flatMap((pair, index) => {
      const a = overlapped.snapshots[index];
      const b = inTurn.snapshots[2 * index + 1];
      return a && b && !sameJson(a, b) ? [{ pair, index, weight: weightOf(overlapped, index, a, b) }] : [];
    });
    for (const { pair, index, weight } of suspects.sort((a, b) => b.weight - a.weight).slice(0, 2)) {
      if (!hasTime() || (this.cleared[weight] ?? 0) >= MOST_CLEARED) break;
      let verdict = await this.judge(pair);
      // The race may depend on timing, so a likelier suspect gets more tries.
      for (let tries = 1; verdict === 'same' && tries <= weight; tries++) verdict = await this.judge(pair);
      // The race may need a process that has already handled an intent.
      if (verdict === 'same' && index > 0)
        verdict = await this.judge([...(pairs[index - 1] ?? []).slice(-1), ...pair]);
      if (typeof verdict === 'object') return verdict;
      this.cleared[weight] = (this.cleared[weight] ?? 0) + 1;
    }
    return undefined;
  }

  async confirm(found: Suspect, hasTime: () => boolean): Promise<Race | undefined> {
    let small = found;
    const check = async (moves: Move[]): Promise<Move[] | undefined> => {
      const verdict = moves.length > 1 && (await this.judge(moves, found.evidence));
      if (typeof verdict !== 'object') return undefined;
      small = verdict;
      return moves;
    };
    await shrink(found.moves, this.subject.values, check, hasTime);
    if (small === found) return this.replay(found);
    const verdict = await this.judge(small.moves);
    // Simpler values may make the race intermittent. The original moves are then tried too.
    const race = typeof verdict === 'object' ? await this.replay(verdict) : undefined;
    return race?.intermittent === false ? race : ((await this.replay(found)) ?? race);
  }

  private async run(moves: Move[], noWait: boolean, pauseMs?: number): Promise<Run | undefined> {
    const options = { snapshots: true, waitsAfterEach: true, pauseMs };
    const played = await play(this.subject, this.times, withOverlap(moves, noWait), options);
    const end = played.snapshots.at(-1);
    // Extra moves are taps that a result waited for. Such intents cannot be compared.
    return end && !played.fault && played.moves.length === moves.length ? { ...played, end } : undefined;
  }

  /** It stops as soon as the moves do not look like a race. Evidence `known` from similar moves saves some runs. */
  private async judge(moves: Move[], known?: Evidence): Promise<Suspect | 'same' | 'cleared'> {
    const run = await this.run(moves, true);
    const usual = await this.run(moves, false);
    if (run && usual && sameJson(run.end, usual.end)) return 'same';
    const alone = run && usual && (await this.run([...moves.slice(0, -2), ...moves.slice(-1)], false));
    if (!alone) return 'cleared';
    const isCounter = known?.isCounter ?? NO_COUNTERS;
    const evidence = {
      inTurn: [usual.end],
      alone: alone.end,
      isCounter,
      stoppedEarly: stoppedEarly(run, usual),
    };
    const isBroken = (): boolean => brokenExpectations(run.end, evidence).length > 0;
    if (!known && isBroken()) {
      const varied = moves.map((move, index) =>
        move.kind === 'intent' ? this.sequences.varied(move, index) : move,
      );
      const other = await this.run(varied, false);
      evidence.isCounter = other ? countersIn(other.end) : ALL_COUNTERS;
    }
    const isStable = known?.inTurn.every((end) => sameJson(end, known.inTurn[0]));
    if (!isStable && isBroken())
      evidence.inTurn.push((await this.run(moves, false, known ? 0 : PAUSE_MS))?.end ?? run.end);
    return isBroken() ? { moves, run, evidence } : 'cleared';
  }

  /** A random value can look like a race once. Replays rule that out, since it also varies without an overlap. */
  private async replay({ moves, run, evidence }: Suspect): Promise<Race | undefined> {
    const overlaps: Snapshot[] = [];
    let expectations = brokenExpectations(run.end, evidence);
    let shown = 0;
    while (overlaps.length < (shown === overlaps.length ? REPLAYS.sure : REPLAYS.most)) {
      const again = await this.run(moves, true);
      const usual = await this.run(moves, false);
      if (!again || !usual) return undefined;
      overlaps.push(again.end);
      evidence.inTurn.push(usual.end);
      expectations = brokenExpectations(run.end, evidence);
      if (expectations.length === 0) return undefined;
      shown = overlaps.filter((end) => expectations.some((one) => !one.holds(end))).length;
    }
    if (shown < REPLAYS.least) return undefined;
    return { played: run, expectations, intermittent: shown < overlaps.length };
  }
}
