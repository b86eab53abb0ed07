// FINOS FDC3's reference agent and its client proxy, joined by ws. The intent is raised by name, as Storyscope's is.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { AbstractMessaging, DefaultIntentSupport, DesktopAgentProxy } from '@finos/fdc3-agent-proxy';
import { BasicDirectory, DefaultFDC3Server, State } from '@finos/fdc3-web-impl';
import { WebSocket, WebSocketServer } from 'ws';
import { serveLoads } from '../parts/load.js';

const [role, argument] = process.argv.slice(2);
const LOG_LEVEL_WARN = 2;
const APP_OF = { handler: 'app0', sender: 'sender' };

function runBroker(appCount) {
  const apps = Array.from({ length: appCount }, (_, n) => ({
    appId: `app${n}`,
    interop: { intents: { listensFor: { [`bench.action${n}`]: { contexts: ['bench.place'] } } } },
  }));
  const sockets = new Map();
  const instances = new Map();
  const context = {
    createUUID: randomUUID,
    post: async (message, instanceId) => sockets.get(instanceId).send(JSON.stringify(message)),
    getInstanceDetails: (instanceId) => instances.get(instanceId),
    getConnectedApps: async () => [...instances.values()],
    isAppConnected: async (instanceId) => instances.has(instanceId),
    narrowIntents: async (_raiser, intents) => intents,
    log: () => undefined,
  };
  const agent = new DefaultFDC3Server(context, new BasicDirectory(apps), [], false);
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
    process.send(server.address().port),
  );
  server.on('connection', (socket, { url }) => {
    const instanceId = url.slice(1);
    sockets.set(instanceId, socket);
    instances.set(instanceId, { appId: APP_OF[instanceId], instanceId, state: State.Connected });
    socket.on('message', (data) => agent.receive(JSON.parse(data), instanceId));
  });
}

class SocketMessaging extends AbstractMessaging {
  listeners = new Map();

  constructor(socket) {
    super({ appId: APP_OF[role], instanceId: role });
    this.socket = socket;
    socket.on('message', (data) => {
      const message = JSON.parse(data);
      for (const listener of this.listeners.values()) if (listener.filter(message)) listener.action(message);
    });
  }

  createUUID = randomUUID;
  createMeta = () => ({ requestUuid: randomUUID(), timestamp: new Date(), source: this.getAppIdentifier() });
  post = async (message) => this.socket.send(JSON.stringify(message));
  register = (listener) => this.listeners.set(listener.id, listener);
  unregister = (id) => this.listeners.delete(id);
}

async function runApp(port) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/${role}`);
  await once(socket, 'open');
  const fdc3 = new DesktopAgentProxy(
    null,
    null,
    new DefaultIntentSupport(new SocketMessaging(socket), null, 60_000, 60_000),
    null,
    [],
    LOG_LEVEL_WARN,
  );
  if (role === 'sender')
    return serveLoads(
      async (value) =>
        (await (await fdc3.raiseIntent('bench.action0', { type: 'bench.place', value })).getResult()).n,
    );
  await fdc3.addIntentListener('bench.action0', async ({ value }) => ({ type: 'bench.answer', n: value.n }));
  process.send('ready');
}

if (role === 'broker') runBroker(Number(argument));
else runApp(argument);
