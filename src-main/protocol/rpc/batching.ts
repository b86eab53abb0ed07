/** With larger batches, each end would be idle while the other works through a whole burst. */
const MESSAGES_PER_BATCH = 32;
/** Far below a frame's limit. A larger message goes by itself. */
const BATCH_LENGTH = 256 * 1024;

/**
 * Wraps `send` so that the messages of one burst leave as one frame, a JSON list of them in order.
 * A lone message waits for nothing and goes as it is. `soon` runs a callback when the burst is over.
 */
export function batching(
  send: (frame: string) => void,
  soon: (callback: () => void) => void,
): (message: string) => void {
  let messages: string[] = [];
  let length = 0;
  const flush = (): void => {
    const [first, second] = messages;
    if (first !== undefined) send(second === undefined ? first : `[${messages.join(',')}]`);
    messages = [];
    length = 0;
  };
  return (message) => {
    if (length + message.length > BATCH_LENGTH) flush();
    length += message.length;
    if (messages.push(message) === 1) soon(flush);
    else if (messages.length === MESSAGES_PER_BATCH) flush();
  };
}
