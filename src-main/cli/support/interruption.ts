import { STOP_SIGNALS, warn } from '../output/terminal.js';

/** From now on, Ctrl+C and its like abort the returned signal, and leave it to the command to end. */
export function catchInterruption(): AbortSignal {
  const control = new AbortController();
  for (const signal of STOP_SIGNALS)
    process.on(signal, () => {
      // One Ctrl+C may arrive several times, since npm passes it on.
      if (!control.signal.aborted) warn(`\nInterrupted by ${signal}. Stopping the modules…`);
      control.abort();
    });
  return control.signal;
}

/** The result of the work, or undefined as soon as the signal is aborted. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(undefined);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
