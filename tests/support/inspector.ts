import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

/** A debugger's connection to Node's inspector. */
export async function attachDebugger(address: string) {
  const socket = new WebSocket(address);
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  const next = async (wanted) => {
    while (!messages.some(wanted)) await once(socket, 'message');
    return messages.splice(messages.findIndex(wanted), 1)[0];
  };
  let count = 0;
  const send = async (method: string, params = {}) => {
    const id = ++count;
    socket.send(JSON.stringify({ id, method, params }));
    return (await next((message) => message.id === id)).result;
  };
  await send('Debugger.enable');
  return {
    socket,
    send,
    /** Waits for a pause, and gives a way to evaluate in its top frame. */
    async paused() {
      const [frame] = (await next(({ method }) => method === 'Debugger.paused')).params.callFrames;
      const evaluate = async (expression: string) =>
        (
          await send('Debugger.evaluateOnCallFrame', {
            callFrameId: frame.callFrameId,
            expression,
            returnByValue: true,
          })
        ).result.value;
      return { name: frame.functionName, line: frame.location.lineNumber + 1, evaluate };
    },
  };
}
