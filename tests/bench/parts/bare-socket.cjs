// The floor under `storyscope add`: it asks the host for a WebSocket, prints the answer's first line, and leaves.
const { host, hostname, port } = new URL(process.argv[2]);
const socket = process.getBuiltinModule('node:net').connect(Number(port), hostname);
socket.write(
  `GET / HTTP/1.1\r\nHost: ${host}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
    'Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n',
);
socket.once('data', (data) => {
  process.stdout.write(String(data).split('\r')[0]);
  socket.destroy();
});
