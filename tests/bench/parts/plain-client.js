// A sender or a handler with no SDK. It puts one message in each frame, as the Python client does.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { WebSocket } from 'ws';
import { intentFor, serveLoads } from './load.js';

const [workspace] = process.argv.slice(2);
const { url, token } = workspace
  ? JSON.parse(readFileSync(`${workspace}/.storyscope/bus.json`, 'utf8'))
  : { url: process.env.STORYSCOPE_URL, token: process.env.STORYSCOPE_TOKEN };
const socket = new WebSocket(url);
const waiting = new Map();
let next = 0;
const call = (method, params) =>
  new Promise((resolve) => {
    waiting.set(++next, resolve);
    socket.send(JSON.stringify({ jsonrpc: '2.0', id: next, method, params }));
  });

socket.on('message', (data) => {
  const { id, method, params, result, error } = JSON.parse(data);
  if (error) throw new Error(error.message);
  if (method)
    return socket.send(
      JSON.stringify({ jsonrpc: '2.0', id, result: { n: params.intent.parameters.end.value.n } }),
    );
  waiting.get(id)(result?.result?.n);
  waiting.delete(id);
});
await once(socket, 'open');
await call('hello', { protocol: 1, token });
if (workspace)
  serveLoads((value) =>
    call('story.addModule', { story: 'bench', name: 'handler', intent: intentFor(value) }),
  );
