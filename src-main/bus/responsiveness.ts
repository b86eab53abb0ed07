import type { WebSocket } from 'ws';

const PING_MS = 1000;
/** Counted in pings rather than seconds, so that a stall of our own is not laid at a module's door. */
const MISSED_PINGS = 3;

/** Reports when a socket stops answering pings, and when it answers again. It never closes it: it may be in a debugger. */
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
