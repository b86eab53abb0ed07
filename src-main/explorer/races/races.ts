// Looks for two intents that leave another view or links when they overlap than when they come in turn.
import { isDeepStrictEqual } from 'node:util';
import type { Json } from '../../protocol/values.js';
import type { ExploredModule } from '../context.js';
import type { IntentMove, Move, Sequences } from '../moves.js';
import type { ResponseTimes } from '../response-times.js';
import { shrink } from '../shrink.js';
import { play, type Played, type TrialOptions } from '../trial.js';
import { commonText, commonValue, countersIn, type Counters } from './generalize.js';
import { brokenClaims, type Evidence, type RaceExpectation } from './race-verdict.js';
import type { Snapshot } from './snapshot.js';

const PAIRS_IN_A_ROUND = 4;
const MOST_CLEARED = 2;
/** Longer than a clock's second. */
const PAUSE_MS = 1100;
/** A race that shows in each of `sure` replays is certain. One that does not gets up to `most`, and must show in `least`. */
const REPLAYS = { sure: 6, most: 16, least: 3 };
/** Makes a wildcard of every token that has a digit. */
const ALL_COUNTERS: Counters = () => true;

export interface Race {
  played: Played;
  claims: RaceExpectation[];
  intermittent: boolean;
}

type Run = Played & { end: Snapshot };

interface Verdict {
  run: Run;
  evidence: Evidence;
}

export type Suspect = Verdict & { moves: Move[] };

/** A write out of order is the best lead, and a difference in numbers alone the worst. */
function weightOf({ steps, events }: Played, pair: number, ...ends: Snapshot[]): number {
  const [from = 0, to = Infinity] = [pair, pair + 1].map((index) => steps[2 * index]?.seq);
  if (events.some((event) => event.seq > from && event.seq < to && 'overwrote' in event && event.overwrote))
    return 2;
  const [a, b] = ends.map(({ lines, values }) =>
    commonText([JSON.stringify([lines, [...values]])], ALL_COUNTERS),
  );
  return a === b ? 0 : 1;
}

const withHurry = (moves: Move[], hurried: boolean): Move[] =>
  moves.map((move, index) =>
    move.kind === 'intent' ? { ...move, hurried: hurried && index === moves.length - 2 } : move,
  );

/** What the earlier of the last two intents wrote and answered. */
function workOf({ steps, events }: Played): { writes: number; answer: Json } {
  const seq = steps.at(-2)?.seq;
  const writes = events.filter(
    ({ kind, cause }) => cause === seq && ['view', 'link', 'intent'].includes(kind),
  ).length;
  const result = events.find((event) => event.kind === 'result' && event.settles === seq);
  return {
    writes,
    answer: result?.kind === 'result' && !result.error ? (result.result ?? null) : 'no answer',
  };
}

/** A handler that gives way writes less than it would have, or answers otherwise. A number in its answer may be a counter. */
function gaveWay(overlapped: Played, inTurn: Played): boolean {
  const now = workOf(overlapped);
  const usually = workOf(inTurn);
  const shapeOf = (answer: Json): Json => commonValue([answer], ALL_COUNTERS, '');
  return (
    usually.writes === 0 ||
    now.writes < usually.writes ||
    !isDeepStrictEqual(shapeOf(now.answer), shapeOf(usually.answer))
  );
}

export class RaceHunt {
  /** For each weight, how many suspects of it were no race. */
  private readonly cleared: number[] = [];

  constructor(
    private readonly subject: ExploredModule,
    private readonly times: ResponseTimes,
    private readonly sequences: Sequences,
    /** Hears of each sequence that is played in the search, which may show a fault of another kind. */
    private readonly heard: (played: Played) => Promise<void>,
  ) {}

  /** Plays several pairs in one process, each in both orders. Where that differs from the same in turn, it looks closer. */
  async round(number: number, hasTime: () => boolean): Promise<Suspect | undefined> {
    const pairs = this.sequences.pairs(number, PAIRS_IN_A_ROUND).flatMap(([a, b]): IntentMove[][] => [
      [a, b],
      [b, a],
    ]);
    const runs: Played[] = [];
    for (const hurried of [true, false]) {
      runs.push(
        await play(
          this.subject,
          this.times,
          pairs.flatMap((pair) => withHurry(pair, hurried)),
          { snapshots: true },
        ),
      );
      await this.heard(runs[runs.length - 1] as Played);
    }
    const [overlapped, inTurn] = runs as [Played, Played];
    const suspects = pairs.flatMap((pair, index) => {
      const a = overlapped.snapshots[index];
      const b = inTurn.snapshots[2 * index + 1];
      return a && b && !isDeepStrictEqual(a, b)
        ? [{ pair, index, weight: weightOf(overlapped, index, a, b) }]
        : [];
    });
    for (const { pair, index, weight } of suspects.sort((a, b) => b.weight - a.weight).slice(0, 2)) {
      if (!hasTime() || (this.cleared[weight] ?? 0) >= MOST_CLEARED) break;
      let verdict = await this.judge(pair);
      // A write that was seen out of order may be so only by chance.
      for (let tries = 1; verdict === 'same' && tries <= weight; tries++) verdict = await this.judge(pair);
      if (typeof verdict === 'object') return { moves: pair, ...verdict };
      // It may take a process that has been used.
      const warm = [...(pairs[index - 1] ?? []).slice(-1), ...pair];
      const second = verdict === 'same' && index > 0 && (await this.judge(warm));
      if (typeof second === 'object') return { moves: warm, ...second };
      this.cleared[weight] = (this.cleared[weight] ?? 0) + 1;
    }
    return undefined;
  }

  async confirm(found: Suspect, hasTime: () => boolean): Promise<Race | undefined> {
    let small = found;
    const check = async (moves: Move[]): Promise<Move[] | undefined> => {
      const verdict = moves.length > 1 && (await this.judge(moves, found.evidence));
      if (typeof verdict !== 'object') return undefined;
      small = { moves, ...verdict };
      return small.moves;
    };
    await shrink(found.moves, this.subject.values, check, hasTime);
    if (small === found) return this.replay(found);
    const verdict = await this.judge(small.moves);
    // Simpler values may leave so little between the two intents that the race is no longer sure.
    const race = typeof verdict === 'object' ? await this.replay({ ...small, ...verdict }) : undefined;
    return race?.intermittent === false ? race : ((await this.replay(found)) ?? race);
  }

  private async run(moves: Move[], options?: TrialOptions): Promise<Run | undefined> {
    const played = await play(this.subject, this.times, moves, {
      ...options,
      snapshots: true,
      lingers: true,
    });
    const end = played.snapshots.at(-1);
    // Taps among the moves were needed for an answer, and such intents cannot be had in turn.
    return end && !played.fault && played.moves.length === moves.length ? { ...played, end } : undefined;
  }

  /**
   * Each further run is made only while it still looks like a race. What is `known` of like moves saves the runs that
   * could add nothing.
   */
  private async judge(moves: Move[], known?: Evidence): Promise<Verdict | 'same' | 'cleared'> {
    const run = await this.run(withHurry(moves, true));
    const usual = await this.run(withHurry(moves, false));
    if (run && usual && isDeepStrictEqual(run.end, usual.end)) return 'same';
    const alone =
      run && usual && (await this.run(withHurry([...moves.slice(0, -2), ...moves.slice(-1)], false)));
    if (!alone) return 'cleared';
    const isCounter = known?.isCounter ?? ((): boolean => false);
    const evidence: Evidence = {
      inTurn: [usual.end],
      alone: alone.end,
      isCounter,
      gaveWay: gaveWay(run, usual),
    };
    const isBroken = (): boolean => brokenClaims(run.end, evidence).length > 0;
    if (!known && isBroken()) {
      const varied = moves.map((move, index) =>
        move.kind === 'intent' ? this.sequences.varied(move, index) : move,
      );
      const other = await this.run(withHurry(varied, false));
      evidence.isCounter = other ? countersIn(other.end) : ALL_COUNTERS;
    }
    const isSteady = known?.inTurn.every((end) => isDeepStrictEqual(end, known.inTurn[0]));
    const pause = known ? undefined : { before: moves.length - 1, ms: PAUSE_MS };
    if (!isSteady && isBroken())
      evidence.inTurn.push((await this.run(withHurry(moves, false), { pause }))?.end ?? run.end);
    return isBroken() ? { run, evidence } : 'cleared';
  }

  /** What is random with few outcomes can pass for a race once, but not while the same in turn never varies. */
  private async replay({ moves, run, evidence }: Suspect): Promise<Race | undefined> {
    const overlaps: Snapshot[] = [];
    let claims = brokenClaims(run.end, evidence);
    let shown = 0;
    while (overlaps.length < (shown === overlaps.length ? REPLAYS.sure : REPLAYS.most)) {
      const again = await this.run(withHurry(moves, true));
      const usual = await this.run(withHurry(moves, false));
      if (!again || !usual) return undefined;
      overlaps.push(again.end);
      evidence.inTurn.push(usual.end);
      claims = brokenClaims(run.end, evidence);
      if (claims.length === 0) return undefined;
      shown = overlaps.filter((end) => claims.some((claim) => !claim.holds(end))).length;
    }
    return shown >= REPLAYS.least
      ? { played: run, claims, intermittent: shown < overlaps.length }
      : undefined;
  }
}
