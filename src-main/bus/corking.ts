import type { Writable } from 'node:stream';

/** With more held back, the reader would sit idle through a whole burst. */
export const CORKED_BYTES = 8 * 1024;

/**
 * Gives the function to call before each write, so that the writes of one burst share a system call.
 * The first goes at once, since it may be the only one.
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
