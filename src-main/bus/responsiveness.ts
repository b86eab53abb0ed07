import type { WebSocket } from 'ws';

const PING_MS = 1000;
/** Counted in pings and not in seconds, so that a module is not blamed when the host itself stalls. */
const MISSED_PINGS = 3;

/** Reports when a client stops or resumes answering pings. The socket stays open: a debugger may have paused it. */
export function monitor(socket: WebSocket, onChange: (responsive: boolean) => void): void {
  let missed = 0;
  const heard = (): void => {
    if (missed > MISSED_PINGS) onChange(true);
    missed = 0;
  };
  const timer = setInterval(() => {
    if (++missed === 1) socket.ping();
    if (missed === MISSED_PINGS + 1) onChange(false);
  }, PING_MS);
  socket
    .on('pong', heard)
    .on('message', heard)
    .once('close', () => clearInterval(timer));
}
