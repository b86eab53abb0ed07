// Its requests go to a server of its own, and fail. It handles each failure, so none is a fault of the story.
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { startModule } from 'storyscope/sdk';

startModule({
  async onIntent(_intent, module) {
    const server = createServer((request, response) => {
      if (request.url === '/busy') response.writeHead(503, { connection: 'close' }).end('Try later');
      else request.socket.destroy();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const origin = `http://127.0.0.1:${server.address().port}`;
    const busy = await fetch(`${origin}/busy`);
    const answer = `${busy.status} ${await busy.text()}`;
    const dropped = await fetch(`${origin}/dropped`).catch(({ name }) => name);
    await once(server.close(), 'close');
    const [{ code: refused }] = await once(get(origin), 'error');
    await module.show([{ type: 'text', text: 'No forecast now' }]);
    return { answer, dropped, refused };
  },
});
