// The transport's floor: a broker that passes frames along. Only the last of these reads them.
//   plain      one message a frame
//   batched    its clients put a burst of messages in one frame, as Storyscope's SDK does
//   storing    one message a frame, and each exchange is committed to SQLite before its answer is passed on
//   recording  the same, but each message is parsed, stored as an event and written anew, with no check
import { once } from 'node:events';
import { DatabaseSync } from '@photostructure/sqlite';
import { WebSocket, WebSocketServer } from 'ws';
import { batching } from '../../../src-main/protocol/rpc/batching.js';
import { intentFor, serveLoads } from './load.js';

const [role, argument, mode] = process.argv.slice(2);

/** With the settings that Storyscope's database has. The handler answers in order. */
function storeIn(file) {
  const database = new DatabaseSync(file);
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
    PRAGMA wal_autocheckpoint = 4000; CREATE TABLE exchanges (id INTEGER PRIMARY KEY, request TEXT, answer TEXT)`);
  const insert = database.prepare('INSERT INTO exchanges (request, answer) VALUES (?, ?)');
  const requests = [];
  // The statement does not keep its database from being collected.
  process.on('exit', () => database.close());
  return (from, data) =>
    from === '/sender' ? requests.push(String(data)) : insert.run(requests.shift(), String(data));
}

/** Each gives the function that turns a frame into the one to pass on. */
const WAYS = {
  storing() {
    const store = storeIn(argument);
    return (from, data) => {
      store(from, data);
      return data;
    };
  },
  recording() {
    const store = storeIn(argument);
    let seq = 0;
    return (from, data) => {
      const message = JSON.parse(data);
      const { params, result } = message;
      const time = performance.timeOrigin + performance.now();
      store(from, JSON.stringify({ seq: ++seq, time, path: ['handler'], intent: params?.intent, result }));
      return JSON.stringify(message);
    };
  },
};

function broker() {
  const sockets = {};
  const pass = WAYS[mode]?.() ?? ((_from, data) => data);
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
    process.send(server.address().port),
  );
  server.on('connection', (socket, { url }) => {
    sockets[url] = socket;
    socket.on('message', (data) =>
      sockets[url === '/sender' ? '/handler' : '/sender'].send(pass(url, data), { binary: false }),
    );
  });
}

async function client() {
  const socket = new WebSocket(`ws://127.0.0.1:${argument}/${role}`);
  const sendFrame = (frame) => socket.send(frame);
  const send = mode === 'batched' ? batching(sendFrame, process.nextTick) : sendFrame;
  const waiting = new Map();
  const take = ({ id, params, result }) => {
    if (role === 'handler')
      return send(JSON.stringify({ id, result: { n: params.intent.parameters.end.value.n } }));
    waiting.get(id)(result.n);
    waiting.delete(id);
  };
  await once(socket, 'open');
  socket.on('message', (data) => {
    const parsed = JSON.parse(data);
    if (Array.isArray(parsed)) parsed.forEach(take);
    else take(parsed);
  });
  if (role === 'handler') return process.send('ready');
  serveLoads(
    (value) =>
      new Promise((resolve) => {
        waiting.set(value.n, resolve);
        send(JSON.stringify({ id: value.n, params: { intent: intentFor(value) } }));
      }),
  );
}

void (role === 'broker' ? broker() : client());
