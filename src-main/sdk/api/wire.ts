import type { Call } from '../../protocol/methods/index.js';

/** What the parts of a module's context need from its connection. */
export interface Wire {
  call: Call;
  /** The event being handled, if any. */
  cause(): number | undefined;
  /** `start` is called with the watch's id: now, and each time an attached module is bound to an instance again. */
  watch<T>(start: (watch: number) => Promise<unknown>, listener: (value: T) => unknown): () => void;
}
