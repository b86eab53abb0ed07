// Plays one sequence of moves in a story of its own, with the scenarios' own driver, up to its first fault.
import { startStep } from '../automation/driver.js';
import type { Fault } from '../automation/faults.js';
import { Observer } from '../automation/observer.js';
import { LINGERING_MS } from '../automation/settle.js';
import { describeUnanswered } from '../automation/story-health.js';
import { pagesOf } from '../automation/view-lines.js';
import { laneOf } from '../framework/paths.js';
import type { Delivery } from '../framework/state/launches.js';
import type { StoryEvent } from '../protocol/schemas/events.js';
import type { Step } from '../scenario-format/definition.js';
import { isAnswered } from '../scenario-format/steps.js';
import { delay } from '../timing/clock.js';
import { laneFor, type ExploredModule } from './context.js';
import { choose, controlKey, offeredOn, stepNow, type Offered } from './controls.js';
import type { ControlAddress, IntentMove, LinkMove, Move, TapMove } from './moves.js';
import { snapshotOf, type Snapshot } from './races/snapshot.js';
import { kindOfDelivery, type ResponseTimes } from './response-times.js';
import { Settling } from './settling.js';

/** Enough to get through a short form, or a dialog or two. */
const MOST_PROBES = 16;
const PROBE_MS = 100;
const LONG_WAIT_MS = 3500;

/** A step as it was carried out. */
export interface PerformedStep {
  step: Step;
  offered?: Offered;
  noWait?: boolean;
  /** Its first event. */
  seq: number;
}

export interface Played {
  moves: Move[];
  steps: PerformedStep[];
  events: StoryEvent[];
  fault: Fault | undefined;
  /** With the `snapshots` option, one after each move that was waited for. */
  snapshots: Snapshot[];
  waived: number;
  /** What the trial could not cover. */
  notes: string[];
}

export interface TrialOptions {
  /** How often each control has been used. A search shares it between trials, and a replay leaves it out. */
  uses?: Map<string, number>;
  snapshots?: boolean;
  /** For a module that is never idle, waits as long after each move as after the last. */
  waitsAfterEach?: boolean;
  /** Waits longer after the last move, for slow timers. */
  waitsLong?: boolean;
  /** Waits this long before the last move, so that values from the clock change. */
  pauseMs?: number;
}

class Trial {
  private readonly played: Omit<Played, 'events' | 'fault' | 'waived'> = {
    moves: [],
    steps: [],
    snapshots: [],
    notes: [],
  };
  private readonly settling: Settling;
  private action: string | undefined;
  private lastTarget: ControlAddress | undefined;
  /** For each tap, the controls that were on show before it. */
  private readonly before = new Map<number, Set<string>>();

  constructor(
    private readonly observer: Observer,
    private readonly subject: ExploredModule,
    private readonly times: ResponseTimes,
    private readonly options: TrialOptions,
  ) {
    this.settling = new Settling(observer, subject, times);
  }

  async play(moves: Iterable<Move>): Promise<Played> {
    const { settling, played, times, options } = this;
    const rest = moves[Symbol.iterator]();
    for (let next = rest.next(); !next.done && !settling.isOver;) {
      const move = next.value;
      next = rest.next();
      const isLast = next.done === true;
      const noWait =
        move.kind === 'intent' && move.noWait === true && !next.done && next.value.kind === 'intent';
      if (isLast && options.pauseMs) await delay(options.pauseMs);
      const done = await this.make(move, noWait);
      if (done) played.moves.push(done);
      if (noWait || (!done && !isLast)) continue;
      const graceMs = times.graceMs(isLast || options.waitsAfterEach === true);
      await this.settle(isLast && options.waitsLong ? LONG_WAIT_MS : graceMs);
      if (options.snapshots && !settling.isOver)
        played.snapshots.push(await snapshotOf(this.observer, laneFor(this.subject)));
    }
    if (!settling.isOver && settling.history.unanswered.length > 0) await this.awaitResults();
    // The stack of a refused call comes with the failure of its handler.
    if (settling.fault?.kind === 'contract') await delay(PROBE_MS / 4).then(() => settling.refresh());
    const { fault, exceeded, waived } = settling;
    const { events } = settling.history;
    if (exceeded) played.notes.push(`A sequence was cut short at ${exceeded}.`);
    times.learn(events);
    return { ...played, events, fault, waived };
  }

  private async settle(graceMs: number): Promise<void> {
    const { settling, times } = this;
    const isSettled = (): boolean => settling.isOver || times.allWaitForInput(settling.history.unanswered);
    await settling.settle(times.patienceMs, graceMs);
    // Wait before trying controls, or a slow result would seem to be caused by a tap.
    if (!isSettled() && !times.hasHung && !settling.isStalled)
      await settling.settle(LINGERING_MS.offering, graceMs);
    if (!isSettled()) await this.awaitResults();
  }

  private async make(move: Move, noWait: boolean): Promise<Move | undefined> {
    if (move.kind === 'intent') return this.send(move, noWait);
    if (move.kind === 'tap') return this.tap(move, this.options.uses);
    if (move.kind === 'link') return this.subject.isAgent ? undefined : this.write(move);
    if (!(await this.isRunning())) return undefined;
    if (this.subject.isAgent)
      return (await this.act({ step: { restart: laneFor(this.subject) } })) ? move : undefined;
    for (const story of ['stop', 'resume'] as const) await this.act({ step: { story } });
    return move;
  }

  private async isRunning(): Promise<boolean> {
    await this.settling.refresh();
    return this.settling.history.stateOf(laneFor(this.subject)) === 'running';
  }

  private async send(move: IntentMove, noWait: boolean): Promise<Move> {
    const { action, given } = move;
    const entries = given.map(({ name, type, value }) => [name, { type: type || undefined, value }] as const);
    const parameters = given.length > 0 ? Object.fromEntries(entries) : undefined;
    const add = { name: laneFor(this.subject), handler: this.subject.name, action, parameters };
    this.action = action;
    await this.act({ step: { add }, noWait });
    return { ...move, noWait };
  }

  private async write({ writes }: LinkMove): Promise<Move | undefined> {
    const write = writes.find(({ action }) => action === this.action);
    if (!write || !(await this.isRunning())) return undefined;
    const { name, type, value } = write;
    const isDone = await this.act({ step: { setLink: { of: laneFor(this.subject), name, type, value } } });
    return isDone ? { kind: 'link', writes: [write] } : undefined;
  }

  private async offered(): Promise<{ offered: Offered[]; hasPage: boolean }> {
    const { surfaces } = await this.observer.call('story.stage', { story: this.observer.story });
    const running = surfaces.filter(({ lane }) => this.settling.history.stateOf(lane) === 'running');
    const hasPage = running.some(({ view }) => pagesOf(view ?? []).length > 0);
    return { offered: offeredOn(running), hasPage };
  }

  private async tap(move: TapMove, uses = new Map<string, number>()): Promise<Move | undefined> {
    const { offered } = await this.offered();
    const chosen = choose(offered, move, uses, this.lastTarget);
    if (!chosen || !(await this.act({ step: stepNow(chosen, move.text), offered: chosen }))) return undefined;
    this.before.set(this.played.steps.at(-1)?.seq ?? 0, new Set(offered.map(controlKey)));
    uses.set(controlKey(chosen), (uses.get(controlKey(chosen)) ?? 0) + 1);
    this.lastTarget = chosen.target;
    const text = chosen.control.kind === 'input' ? move.text : 'a';
    return { kind: 'tap', target: chosen.target, pick: 0, text };
  }

  /** False if the step can no longer be done, as when a view has redrawn itself. */
  private async act(performed: Omit<PerformedStep, 'seq'>): Promise<boolean> {
    const { settling, observer } = this;
    const { step, offered } = performed;
    const after = settling.history.events.length;
    const started = await startStep(step, observer);
    if ('missing' in started) return false;
    const acting = started.answered.then(
      () => true,
      () => false,
    );
    const isDone = isAnswered(step) || (await acting);
    await settling.refresh();
    const isOwn = (event: StoryEvent): boolean =>
      offered
        ? event.kind === 'tap'
        : !step.add || ((event.kind === 'intent' || event.kind === 'ask') && event.from.length === 0);
    const own = settling.history.since(after).find(isOwn);
    if (!isDone || (isAnswered(step) && !own)) return false;
    this.played.steps.push({ ...performed, seq: own?.seq ?? after });
    return true;
  }

  /** A handler may be waiting for a person, so the controls are tried before it is said to hang. */
  private async awaitResults(): Promise<void> {
    const { settling, times, subject } = this;
    const { offered, hasPage } = await this.offered();
    const mayWait = (delivery: Delivery): boolean =>
      hasPage ||
      offered.some((one) => delivery.kind !== 'tap' || !this.before.get(delivery.seq)?.has(controlKey(one)));
    const waiting = settling.history.unanswered;
    const isOpen = (delivery: Delivery): boolean =>
      settling.history.unanswered.some(({ seq }) => seq === delivery.seq);
    const needed = await this.probe(waiting.filter(mayWait), isOpen);
    if (!settling.isOver && !times.allWaitForInput(waiting.filter(isOpen)))
      await settling.settle(times.hasHung ? times.patienceMs : subject.timeoutMs);
    if (settling.isOver) return;

    for (const delivery of waiting.filter(isOpen)) {
      const kind = kindOfDelivery(delivery);
      const isOvertaken = settling.history.events.some(
        (event) => event.kind === 'result' && event.overtook === delivery.seq && delivery.kind !== 'tap',
      );
      const needsNoInput = times.answersAlone.has(kind) && !times.waitsForInput.has(kind);
      if (isOvertaken || needsNoInput || !mayWait(delivery)) {
        this.played.moves.length = needed.moves;
        this.played.steps.length = needed.steps;
        return this.hang(delivery);
      }
      times.waitsForInput.add(kind);
      const url = settling.history.urlOf(laneOf(delivery.path));
      this.played.notes.push(
        `${url === subject.url ? 'It' : subject.nameOf(url)} ${describeUnanswered(delivery)}. It may be waiting for a person.`,
      );
    }
  }

  /** Tries controls. Returns the counts at the last tap that brought a result; a hang needs no later tap. */
  private async probe(
    waiting: Delivery[],
    isOpen: (delivery: Delivery) => boolean,
  ): Promise<{ moves: number; steps: number }> {
    const { settling, times, played } = this;
    const uses = new Map<string, number>();
    let needed = { moves: played.moves.length, steps: played.steps.length };
    times.learn(settling.history.events);
    for (let open = waiting, count = 0; open.length > 0 && count < MOST_PROBES; count++) {
      const move = await this.tap({ kind: 'tap', target: 'rarest', pick: 0, text: 'a' }, uses);
      if (!move) break;
      played.moves.push(move);
      await settling.settle(PROBE_MS);
      if (settling.isOver) break;
      for (const one of open.filter((delivery) => !isOpen(delivery))) {
        times.waitsForInput.add(kindOfDelivery(one));
        needed = { moves: played.moves.length, steps: played.steps.length };
      }
      open = Math.min(...uses.values()) > 2 ? [] : open.filter(isOpen);
    }
    return needed;
  }

  private hang(delivery: Delivery): void {
    const lane = laneOf(delivery.path);
    const message = `It ${describeUnanswered(delivery)} within ${this.subject.timeoutMs / 1000} s.`;
    const url = this.settling.history.urlOf(lane);
    this.settling.fault = { kind: 'hang', url, lane, seq: delivery.seq, message, cause: 'hang' };
    this.times.hasHung = true;
  }
}

export function play(
  subject: ExploredModule,
  times: ResponseTimes,
  moves: Iterable<Move>,
  options: TrialOptions = {},
): Promise<Played> {
  subject.signal.throwIfAborted();
  return subject.inStory((story) =>
    new Trial(new Observer(subject.call, story), subject, times, options).play(moves),
  );
}
