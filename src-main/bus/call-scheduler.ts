/** How long one client's calls may run in a turn of the event loop, before other clients are served. */
const SLICE_MS = 10;
/** The pause between two slices of a client that has many unread answers. */
const REST_MS = 20;

export interface Flow {
  /** Whether the client has many unread answers. Its calls are then slowed down. */
  behind(): boolean;
  /** Whether the client has reached the limit of unread answers. Its calls then wait. */
  congested(): boolean;
  /** Stops or resumes reading from the client. */
  setPaused(paused: boolean): void;
}

/** Starts one client's calls in order, no faster than it reads the answers, and without starving other clients. */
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

  /** Drops the calls that have not begun, since the client has disconnected. */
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

  /** A client that is behind is slowed and not stopped, because some clients send all their calls before they read. */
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
