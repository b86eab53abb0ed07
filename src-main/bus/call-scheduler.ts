/** One client's calls run this long in a turn of the event loop; then the others have theirs. */
const SLICE_MS = 10;
const CONGESTED_POLL_MS = 20;

export interface Flow {
  /** Whether so much is waiting for the client to read that it should be given no more. */
  congested(): boolean;
  /** Stops or resumes reading from the client. */
  setPaused(paused: boolean): void;
}

/** Starts one client's calls in order, but no faster than it reads the answers, and never at the others' expense. */
export class CallScheduler {
  private waiting: (() => void)[] = [];
  private sliceEnd: number | undefined;
  private closed = false;

  constructor(private readonly flow: Flow | undefined) {}

  run(call: () => unknown): unknown {
    if (this.waiting.length === 0 && this.mayRun()) return call();
    if (this.waiting.length === 0) this.flow?.setPaused(true);
    return new Promise((resolve) =>
      this.waiting.push(() => resolve(new Promise((answer) => answer(call())))),
    );
  }

  /** Calls that have not begun are dropped: nobody is left to answer. */
  close(): void {
    this.closed = true;
    this.waiting = [];
  }

  private mayRun(): boolean {
    const congested = this.flow?.congested() ?? false;
    if (this.sliceEnd === undefined) {
      this.sliceEnd = performance.now() + SLICE_MS;
      if (congested) setTimeout(() => this.nextTurn(), CONGESTED_POLL_MS);
      else setImmediate(() => this.nextTurn());
    }
    return !congested && performance.now() < this.sliceEnd;
  }

  private nextTurn(): void {
    this.sliceEnd = undefined;
    if (this.closed || this.waiting.length === 0) return;
    let started = 0;
    while (started < this.waiting.length && this.mayRun()) this.waiting[started++]?.();
    this.waiting.splice(0, started);
    if (this.waiting.length === 0) this.flow?.setPaused(false);
  }
}
