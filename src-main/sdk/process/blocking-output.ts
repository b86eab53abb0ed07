type Callback = (error?: Error | null) => void;

/** About what a pipe holds. Node would normally make a writer wait after this much in one turn. */
const PIPE_SIZE = 64 * 1024;
/** Marks a stream as patched, because the preload and the SDK are separate bundles and both run this code. */
const PREPARED = Symbol.for('storyscope.output');

/**
 * Makes each write to stdout and stderr finish before it returns. On a pipe that is full, Node would
 * queue it instead, and lose the queue when the process exits, throws or is killed.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [process.stdout, process.stderr]) {
    const { _handle: handle } = stream as { _handle?: { setBlocking?(blocking: boolean): void } };
    if (!handle?.setBlocking || PREPARED in stream) continue;
    handle.setBlocking(true);
    Object.assign(stream, { [PREPARED]: true });
    keepBackPressure(stream);
  }
}

/**
 * A blocking stream never reports that it is full, so a program that writes until then would starve its event
 * loop. After `PIPE_SIZE` in one turn, this reports a full stream, and defers callbacks and `drain` to the
 * next turn.
 */
function keepBackPressure(stream: NodeJS.WriteStream): void {
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  const emit = stream.emit.bind(stream) as (...args: unknown[]) => boolean;
  let written = 0;
  let waiting: Callback[] = [];

  const endTurn = (): void => {
    const wasFull = written > PIPE_SIZE;
    const callbacks = waiting;
    written = 0;
    waiting = [];
    if (wasFull) emit('drain');
    for (const callback of callbacks) callback(null);
  };
  const inNextTurn =
    (callback: Callback): Callback =>
    (error) =>
      error || written === 0 ? callback(error) : void waiting.push(callback);

  stream.write = (...args: unknown[]): boolean => {
    if (written === 0) setImmediate(endTurn);
    written += (args[0] as { length?: number } | null)?.length || 1;
    if (written <= PIPE_SIZE) return write(...args);
    write(...args.map((given) => (typeof given === 'function' ? inNextTurn(given as Callback) : given)));
    return false;
  };
  stream.emit = (...args: unknown[]): boolean =>
    (args[0] === 'drain' && written > PIPE_SIZE) || emit(...args);
}
