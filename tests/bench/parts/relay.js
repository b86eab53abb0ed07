// The transport's floor: a broker that passes frames along unread, one message a frame, and stores nothing.
import { once } from 'node:events';
import { WebSocket, WebSocketServer } from 'ws';
import { intentFor, serveLoads } from './load.js';

const [role, port] = process.argv.slice(2);

if (role === 'broker') {
  const sockets = {};
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
    process.send(server.address().port),
  );
  server.on('connection', (socket, { url }) => {
    sockets[url] = socket;
    socket.on('message', (data) =>
      sockets[url === '/sender' ? '/handler' : '/sender'].send(data, { binary: false }),
    );
  });
} else {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/${role}`);
  const waiting = new Map();
  await once(socket, 'open');
  socket.on('message', (data) => {
    const { id, params, result } = JSON.parse(data);
    if (role === 'handler')
      return socket.send(JSON.stringify({ id, result: { n: params.intent.parameters.end.value.n } }));
    waiting.get(id)(result.n);
    waiting.delete(id);
  });
  const send = (value) =>
    new Promise(
      (resolve) => (
        waiting.set(value.n, resolve),
        socket.send(JSON.stringify({ id: value.n, params: { intent: intentFor(value) } }))
      ),
    );
  if (role === 'handler') process.send('ready');
  else serveLoads(send);
}
