import type { Run, RunObserver } from '../../framework/host-interfaces.js';
import type { Stub } from '../../protocol/schemas/debugging.js';
import type { Json } from '../../protocol/values.js';
import { after, type Timer } from '../../timing/clock.js';

/** Answers in a module's place. `current` is read for each request, so a changed stub applies at once. */
export function runStub(current: () => Stub | null, observer: RunObserver): Run {
  const timers = new Set<Timer>();

  const request = async (): Promise<Json> => {
    const { result = null, error, delayMs } = current() ?? {};
    if (delayMs) {
      await new Promise<void>((resolve) => {
        const timer = after(delayMs, () => {
          timers.delete(timer);
          resolve();
        });
        timers.add(timer);
      });
    }
    if (error !== undefined) throw new Error(error);
    return result;
  };

  queueMicrotask(() =>
    observer.connected({
      features: new Set(),
      request,
      notify: () => undefined,
      onResponsiveness: () => () => undefined,
    }),
  );
  const end = (clean: boolean): void => {
    timers.forEach((timer) => timer.cancel());
    queueMicrotask(() =>
      observer.ended({ clean, failure: { status: 'MODULE_EXITED', message: 'The stub was made to crash.' } }),
    );
  };
  return { stop: () => end(true), crash: () => end(false) };
}

/** A run that could not begin. */
export function failedRun(message: string, observer: RunObserver): Run {
  queueMicrotask(() => observer.ended({ clean: false, failure: { status: 'LAUNCH_FAILED', message } }));
  return { stop: () => undefined, crash: () => undefined };
}
