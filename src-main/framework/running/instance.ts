import { deferred } from '../../common/deferred.js';
import { quote } from '../../common/text/words.js';
import { ConnectionClosedError, failureOf, type Failure, StoryscopeError } from '../../protocol/errors.js';
import { renewed } from '../../protocol/rpc/renewed.js';
import type { EndReason, EventOf, RelaunchReason, StoryEvent } from '../../protocol/schemas/events.js';
import type { Thrown } from '../../protocol/schemas/thrown.js';
import type { Intent, Json } from '../../protocol/values.js';
import type { Channel, Ending, Launcher, Placement, Run, WorkspaceView } from '../host-interfaces.js';
import { laneOf } from '../paths.js';
import type { StoryLog } from '../state/story-log.js';
import { errorFor, checkResult, type CheckedResult } from './mismatches.js';
import { describeRejection } from './rejection.js';
import type { Repeats } from './repeats.js';

/** While `waiting`, a delivery stays in the queue, and so do all later deliveries. */
export interface Hold {
  waiting: boolean;
  /** Set at a breakpoint. Called when the delivery leaves the queue, and returns the params to send. */
  release?(): object;
}

export type EndDetails = Pick<
  EventOf<'instance'>,
  'error' | 'thrown' | 'byConsole' | 'cause' | 'folded' | 'others'
>;

export type Answered = CheckedResult & { waitedMs?: number };

/** What a delivery is known by: its event or, for an ask, a ticket. */
export interface Sent {
  seq: number;
  time: number;
  /** An ask is stored in the asker's story, as the event `seq`. So is its answer, by `record`. */
  ask?: { seq: number; record(answer: Answered): void };
}

interface PendingRequest extends Pick<Sent, 'ask'> {
  readonly seq: number;
  readonly createdAt: number;
  readonly method: string;
  params: object;
  waitedMs?: number;
  hold?: Hold;
  sent: boolean;
  /** Set if the instance has had this intent before. It is then no race if it is answered first. */
  redelivered?: RelaunchReason;
  resolve(result: Json): void;
  reject(error: StoryscopeError): void;
}

const STOPPED_BECAUSE: Partial<Record<EndReason, string>> = {
  replaced: 'was replaced by another module',
  restarted: 'was restarted',
  removed: 'was removed',
  'story-stopped': 'was stopped with its story',
  'host-closed': 'was stopped when Storyscope closed',
};

/** One life of a module at a path: its queue, its unanswered deliveries and its end. */
export class Instance {
  private readonly readiness = deferred();
  private readonly exit = deferred();
  /** Resolves when the module has connected, or has ended without connecting. */
  readonly ready = this.readiness.promise;
  /** Resolves when the process has ended, and every delivery that is not still held has a result. */
  readonly gone = this.exit.promise;
  /** Set once it has been given an intent that it had before. */
  repeats: Repeats | undefined;
  /** Whether the host keeps a handler paused for a debugger. */
  isPaused = false;
  private queue: PendingRequest[] = [];
  private unanswered = new Map<number, PendingRequest>();
  private deliveries = 0;
  private connection: Channel | undefined;
  private run: Run | undefined;
  private endReason: EndReason | undefined;
  private crashed: true | undefined;
  private stopListening: (() => void) | undefined;
  private launchedAt = 0;
  private hasAdopted = false;

  constructor(
    readonly placement: Placement,
    private readonly log: StoryLog,
    private readonly workspace: WorkspaceView,
    private readonly launcher: Launcher,
  ) {}

  /** Starting or running. False as soon as a stop begins, though the process may still run. */
  get live(): boolean {
    return this.endReason === undefined;
  }

  get hasFailed(): boolean {
    return this.endReason === 'failed';
  }

  get backlog(): number {
    return this.unanswered.size;
  }

  /** The number of the unanswered delivery, if there is exactly one. The module is probably handling it. */
  get handling(): number | undefined {
    const [only] = this.unanswered.size === 1 ? this.unanswered.keys() : [];
    return only;
  }

  /** Whether a new delivery would wait behind a held one. */
  get holding(): boolean {
    return this.queue.some(({ hold }) => hold?.release);
  }

  get channel(): Channel | undefined {
    return this.live ? this.connection : undefined;
  }

  awaits(delivery: number): boolean {
    return this.unanswered.has(delivery);
  }

  /** Launches once `predecessor`, the previous process at this path, has gone. */
  async start(predecessor: Promise<void> | undefined): Promise<void> {
    if (predecessor) await predecessor;
    const preparing = this.live && this.launcher.prepare(this.placement, this.gone);
    if (preparing) await preparing;
    if (!this.live) return this.finish(this.stoppedFailure());
    const { placement } = this;
    const { path } = placement;
    this.launchedAt = this.log.clock.now();
    this.run = this.launcher.launch(this.placement, {
      started: (details) => {
        if (this.live)
          this.log.append({ kind: 'instance', path, url: placement.url, state: 'starting', ...details });
      },
      connected: (channel) => {
        if (!this.live) return;
        this.connection = channel;
        let paused: true | undefined;
        this.stopListening = channel.onResponsiveness((responsive) => {
          if (!responsive) paused = this.isPaused || undefined;
          this.log.append({
            kind: 'instance',
            path,
            url: placement.url,
            state: 'running',
            unresponsive: !responsive,
            paused,
          });
        });
        this.log.append({ kind: 'instance', path, url: placement.url, state: 'running' });
        this.readiness.resolve();
        this.drain();
      },
      ended: (ending) => this.ended(ending),
    });
  }

  /** Sends the request, or queues it until the module connects. The promise settles even if the module dies. */
  deliver({ seq, time, ask }: Sent, method: string, params: object, hold?: Hold): Promise<Json> {
    return this.enqueue({ seq, createdAt: time, method, params, hold, ask });
  }

  /** Delivers an intent that the instance has had before. */
  deliverAgain(event: StoryEvent, intent: Intent, repeats: Repeats): Promise<Json> {
    const { seq, time: createdAt } = event;
    this.repeats = repeats;
    repeats.redelivered(event, this.ready);
    return this.enqueue({
      seq,
      createdAt,
      method: 'handleIntent',
      params: { intent },
      redelivered: repeats.why,
    });
  }

  stop(reason: EndReason, details: EndDetails = {}): Promise<void> {
    if (this.live) {
      this.end(reason, 'stopped', details);
      this.run?.stop();
    } else if (this.hasFailed) this.failHeld();
    return this.gone;
  }

  crash(): Promise<void> {
    this.crashed = true;
    if (!this.run) return this.stop('stopped', { byConsole: true });
    this.run.crash();
    return this.gone;
  }

  /** Takes over the intents that wait at a breakpoint for the instance that this one follows, and all behind them. */
  adoptHeld(predecessor: Instance): void {
    const { held } = predecessor;
    predecessor.queue = predecessor.queue.filter((delivery) => !held.includes(delivery));
    for (const delivery of held) {
      predecessor.unanswered.delete(delivery.seq);
      this.unanswered.set(delivery.seq, delivery);
      this.queue.push(delivery);
      this.hasAdopted = true;
    }
  }

  /** Fails what it has kept since its end, for a successor that is not to come. */
  failHeld(): void {
    this.hasAdopted = false;
    this.finish(this.stoppedFailure());
  }

  /** After its manifest was converted. */
  rename(url: string): void {
    this.placement.url = url;
  }

  /** Fails a delivery that is still in the queue. */
  refuse(seq: number, error: Failure): void {
    const delivery = this.unanswered.get(seq);
    this.queue = this.queue.filter((queued) => queued !== delivery);
    if (delivery) this.settle(delivery, { error });
    this.drain();
  }

  /** Sends what is queued, up to the first delivery that is still held. */
  drain(): void {
    const { connection } = this;
    if (!connection || !this.live) return;
    const held = this.queue.findIndex(({ hold }) => hold?.waiting);
    for (const delivery of this.queue.splice(0, held < 0 ? Infinity : held)) {
      delivery.params = delivery.hold?.release?.() ?? delivery.params;
      delivery.waitedMs = Math.round((this.log.clock.now() - delivery.createdAt) * 1000) / 1000;
      this.send(delivery, connection);
    }
  }

  private get held(): PendingRequest[] {
    const first = this.queue.findIndex(({ hold }) => hold?.release);
    return first < 0 ? [] : this.queue.slice(first);
  }

  private enqueue(request: Omit<PendingRequest, 'sent' | 'resolve' | 'reject'>): Promise<Json> {
    return new Promise((resolve, reject) => {
      // With the spread first, V8 makes a slow object, which costs a fifth of all round trips.
      const delivery = { sent: false, resolve, reject, ...request };
      this.unanswered = renewed(this.unanswered, ++this.deliveries).set(delivery.seq, delivery);
      if (this.connection && this.queue.length === 0 && !delivery.hold) this.send(delivery, this.connection);
      else this.queue.push(delivery);
    });
  }

  private send(delivery: PendingRequest, channel: Channel): void {
    const params = channel.features.has('cause')
      ? { seq: delivery.seq, redelivered: delivery.redelivered, ...delivery.params }
      : delivery.params;
    const action = (delivery.params as { intent?: Intent }).intent?.action;
    // A handler may take minutes, so free the payload now.
    delivery.params = {};
    delivery.sent = true;
    channel.request(delivery.method, params).then(
      (result) => this.settle(delivery, checkResult(result, action, this.placement, this.workspace)),
      (error: unknown) => {
        // After a lost connection the process ends, and `ended` then reports the real cause.
        if (error instanceof ConnectionClosedError) return;
        const { status, message } = failureOf(error);
        const kind = delivery.method === 'handleTap' ? 'tap' : 'intent';
        this.settle(delivery, {
          error: {
            status: status === 'LIMIT_EXCEEDED' ? status : 'HANDLER_REJECTED',
            message: describeRejection(this.placement.path, kind, message),
          },
          thrown: this.thrownFrom(error instanceof StoryscopeError ? error.details.stack : undefined),
        });
      },
    );
  }

  private settle(delivery: PendingRequest, answer: CheckedResult): void {
    if (!this.unanswered.delete(delivery.seq)) return;
    const { seq: settles, waitedMs, ask, sent, redelivered } = delivery;
    if (ask) ask.record({ waitedMs, ...answer });
    else {
      const overtook = this.live && sent && !redelivered ? this.sentBefore(delivery) : undefined;
      this.log.append({ kind: 'result', path: this.placement.path, settles, waitedMs, overtook, ...answer });
    }
    if ('error' in answer) delivery.reject(errorFor(answer.error, answer.mismatch, answer.thrown));
    else delivery.resolve(answer.result);
  }

  /** An earlier unanswered delivery of the same kind. It is normal for a tap to overtake an intent that awaits it. */
  private sentBefore({ seq, method }: PendingRequest): number | undefined {
    for (const other of this.unanswered.values()) {
      if (other.seq > seq) break;
      if (other.method === method) return other.seq;
    }
    return undefined;
  }

  /** Finds the frames of a stack that the process has printed. */
  thrownFrom(stack: unknown): Thrown | undefined {
    return typeof stack === 'string' && stack.trim()
      ? this.launcher.readThrown(stack, this.launchedAt)
      : undefined;
  }

  private ended({ clean, failure, stack }: Ending): void {
    if (!this.live) return this.finish(this.stoppedFailure());
    const thrown = this.thrownFrom(stack);
    if (clean) this.end('exited', 'stopped');
    else
      this.end('failed', 'failed', { error: failure, thrown, byConsole: this.crashed, cause: this.handling });
    this.finish(failure, thrown);
  }

  private end(reason: EndReason, state: 'stopped' | 'failed', details: EndDetails = {}): void {
    const { path, url } = this.placement;
    this.endReason = reason;
    this.stopListening?.();
    this.log.append({ kind: 'instance', path, url, state, reason, ...details });
  }

  private finish(error: Failure, thrown?: Thrown): void {
    // New code that fails may be fixed by the next save, so what was held for it stays held.
    const kept = this.hasAdopted && this.hasFailed && !this.crashed ? this.held : [];
    this.queue = kept;
    for (const delivery of this.unanswered.values())
      if (!kept.includes(delivery)) this.settle(delivery, { error, thrown });
    this.readiness.resolve();
    this.exit.resolve();
  }

  private stoppedFailure(): Failure {
    const because = STOPPED_BECAUSE[this.endReason ?? 'stopped'] ?? 'was stopped';
    return { status: 'MODULE_EXITED', message: `${this.name} ${because} before it answered.` };
  }

  private get name(): string {
    return quote(laneOf(this.placement.path));
  }
}
