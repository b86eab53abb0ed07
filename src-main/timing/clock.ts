// The clock of every timeout. It stands still while the process does, as when the machine sleeps or a job is
// suspended. The system's clocks run on, so on waking they would blame a module that has had no time to answer.

/** The clock is read at least this often, so a much longer gap between two readings is sleep. */
const TICK_MS = 250;
const SHORTEST_SLEEP_MS = 1000;
/** This much of a gap does count, so that timeouts still end in a process that stalls again and again. */
const COUNTED_MS = 50;
const REMEMBERED_SLEEPS = 100;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

let lastReading = timestamp();
let asleepMs = 0;
const sleeps: { from: number; to: number }[] = [];

setInterval(awakeTime, TICK_MS).unref();

/** The date in milliseconds, with a fraction. It never runs backwards. Use it to record a time, and not for a timeout. */
export function timestamp(): number {
  return performance.timeOrigin + performance.now();
}

/** How many milliseconds this process has been awake. */
export function awakeTime(): number {
  const now = timestamp();
  if (now - lastReading > SHORTEST_SLEEP_MS) {
    const from = lastReading + COUNTED_MS;
    asleepMs += now - from;
    if (sleeps.push({ from, to: now }) > REMEMBERED_SLEEPS) sleeps.shift();
  }
  lastReading = now;
  return now - performance.timeOrigin - asleepMs;
}

/** How many milliseconds this process has computed. Unlike the time awake, it does not count waiting for a busy machine. */
export function processorTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The time awake between two timestamps, such as those of two events. */
export function awakeBetween(start: number, end: number): number {
  // This notices a sleep that has only just ended.
  awakeTime();
  const overlaps = sleeps.map(({ from, to }) => Math.max(0, Math.min(to, end) - Math.max(from, start)));
  return overlaps.reduce((left, overlap) => left - overlap, end - start);
}

/** Returns a function that says whether this much time has passed. */
export function deadlineIn(milliseconds: number): () => boolean {
  const end = awakeTime() + milliseconds;
  return () => awakeTime() > end;
}

export interface Timer {
  cancel(): void;
}

interface TimerOptions {
  /** If false, the timer does not keep the process running. */
  ref?: boolean;
}

export function after(milliseconds: number, act: () => void, { ref = true }: TimerOptions = {}): Timer {
  const end = awakeTime() + milliseconds;
  let timer: NodeJS.Timeout;
  const wait = (leftMs: number): void => {
    timer = setTimeout(check, Math.min(leftMs, LONGEST_TIMER_MS));
    if (!ref) timer.unref();
  };
  const check = (): void => {
    const leftMs = end - awakeTime();
    // Node's timers are exact only to a millisecond.
    if (leftMs > 1) wait(leftMs);
    else act();
  };
  wait(milliseconds);
  return { cancel: () => clearTimeout(timer) };
}

export function delay(milliseconds: number, options?: TimerOptions): Promise<void> {
  return new Promise((resolve) => after(milliseconds, resolve, options));
}

export function timeoutSignal(milliseconds: number): AbortSignal {
  const controller = new AbortController();
  after(milliseconds, () => controller.abort(), { ref: false });
  return controller.signal;
}
