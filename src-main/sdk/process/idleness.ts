/** The standard streams, which a process holds open whether or not it has work. */
const MOST_STREAMS = 3;

/** Whether only a message can wake this process: it has no timer, request, child or socket but the bus's. */
export function isIdle(): boolean {
  const held = process.getActiveResourcesInfo();
  const count = (...kinds: string[]): number => held.filter((kind) => kinds.includes(kind)).length;
  const streams = count('PipeWrap', 'TTYWrap');
  const sockets = count('TCPSocketWrap');
  return streams <= MOST_STREAMS && sockets <= 1 && streams + sockets === held.length;
}
