/**
 * Makes each write to stdout and stderr finish before it returns. On a pipe that is full, Node would
 * queue it instead, and lose the queue when the process exits, throws or is killed.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    const { _handle: handle } = stream as { _handle?: { setBlocking?(blocking: boolean): void } };
    handle?.setBlocking?.(true);
  }
}
