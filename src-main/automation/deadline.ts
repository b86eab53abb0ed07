// How long a step waits. It tells a wrong answer from a late one by whether the story has settled.
import { awakeTime } from '../timing/clock.js';
import type { Observer } from './observer.js';
import { settle } from './settle.js';

interface DeadlineOptions {
  allowedMs: number;
  /** It is waited out even if the story settles, since something outside may yet act on the story. */
  inFull: boolean;
  /** A person may have the story in a debugger, where no time passes. */
  attended: boolean;
  /** How long the story gets to settle. The default is `mismatch`. */
  budget?: 'mismatch' | 'change';
  /** The step's outcome is decided, or nobody wants it any more. */
  isOver(): boolean | Promise<boolean>;
}

export class Deadline {
  /** The time was up when it was last asked. */
  hasExpired = false;
  private end: number;
  private settling: Promise<void> | undefined;
  /** The story's last event when it had settled. */
  private settledAt: number | undefined;

  constructor(
    private readonly observer: Observer,
    private readonly options: DeadlineOptions,
  ) {
    this.end = awakeTime() + options.allowedMs;
  }

  readonly isPast = async (): Promise<boolean> => {
    const { allowedMs, attended, isOver } = this.options;
    if (attended && (await this.observer.isBeingDebugged())) this.end = awakeTime() + allowedMs;
    this.hasExpired = awakeTime() > this.end;
    return this.hasExpired || isOver();
  };

  /** The time is up, or the story has settled and no waiting will change it. */
  readonly giveUp = async (): Promise<boolean> => {
    if (await this.isPast()) return true;
    if (this.options.inFull) return false;
    const { seq } = await this.observer.mark();
    if (seq === this.settledAt) return true;
    // The caller goes on looking at the story while the host watches it.
    this.settling ??= this.watch(seq);
    return false;
  };

  private async watch(seq: number): Promise<void> {
    // If the story or the host is gone, the caller's next look says so.
    const settled = await settle(this.observer, this.options.budget ?? 'mismatch').catch(() => undefined);
    if (settled?.state === 'idle') this.settledAt = seq;
    this.settling = undefined;
  }
}
