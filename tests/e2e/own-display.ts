import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';

/** Starts an X server on a free display, on which this process and its children then open their windows. */
export async function startOwnDisplay() {
  const server = spawn(
    'Xvfb',
    ['-displayfd', '3', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    },
  );
  const exited = once(server, 'exit');
  const stop = () => server.kill();
  process.once('exit', stop);
  const [number] = await Promise.race([
    once(createInterface(server.stdio[3] as Readable), 'line'),
    exited.then(([code]) => Promise.reject(new Error(`Xvfb ended with code ${code}. Try --workers=1.`))),
  ]);
  process.env.DISPLAY = `:${number}`;
  return async () => {
    stop();
    await exited;
  };
}
