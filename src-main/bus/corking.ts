import type { Writable } from 'node:stream';

/** With a larger buffer, the reader would be idle until a whole burst was written. */
export const CORKED_BYTES = 8 * 1024;

/**
 * Returns a function to call before each write, so that the writes of one tick share a system call. The first
 * write is not delayed, since it may be the only one.
 */
export function corking(stream: Writable): (length: number) => void {
  let held: number | undefined;
  const release = (): void => {
    held = 0;
    if (stream.writableCorked > 0) stream.uncork();
  };
  const endBurst = (): void => {
    release();
    held = undefined;
  };
  return (length) => {
    if (held === undefined) {
      held = 0;
      process.nextTick(endBurst);
      return;
    }
    if (held + length > CORKED_BYTES) release();
    if (stream.writableCorked === 0) stream.cork();
    held += length;
  };
}
