/** One client's calls run this long in a turn of the event loop; then the others have theirs. */
const SLICE_MS = 10;
/** The others have this long between two slices of a client that is behind with its reading. */
const REST_MS = 20;

export interface Flow {
  /** Whether the client has much left to read, so that more answers are of no use to it yet. */
  behind(): boolean;
  /** Whether so much is waiting for the client to read that it should be given no more. */
  congested(): boolean;
  /** Stops or resumes reading from the client. */
  setPaused(paused: boolean): void;
}

/** Starts one client's calls in order, but no faster than it reads the answers, and never at the others' expense. */
export class CallScheduler {
  private waiting: (() => void)[] = [];
  private sliceEnd: number | undefined;
  private held = false;
  private closed = false;

  constructor(private readonly flow: Flow | undefined) {}

  run(call: () => unknown): unknown {
    if (this.waiting.length === 0) {
      if (this.mayRun()) return call();
      this.flow?.setPaused(true);
    }
    return new Promise((resolve) =>
      this.waiting.push(() => resolve(new Promise((answer) => answer(call())))),
    );
  }

  /** No call begins until `release` has settled. */
  holdUntil(release: Promise<void>): void {
    if (this.held) return;
    this.held = true;
    void release.then(() => {
      this.held = false;
      this.nextTurn();
    });
  }

  /** Calls that have not begun are dropped: nobody is left to answer. */
  close(): void {
    this.closed = true;
    this.waiting = [];
  }

  /** Begins a slice, if none is under way. */
  private mayRun(): boolean {
    const now = performance.now();
    if (this.held) return false;
    if (this.sliceEnd === undefined) {
      this.sliceEnd = now + SLICE_MS;
      setImmediate(() => this.endSlice());
    }
    return now < this.sliceEnd && !this.flow?.congested();
  }

  /** A client that is behind is slowed, not stopped: it may not read until it has sent all its calls. */
  private endSlice(): void {
    if (this.waiting.length > 0 && this.flow?.behind()) setTimeout(() => this.nextTurn(), REST_MS);
    else this.nextTurn();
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
