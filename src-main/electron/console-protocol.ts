import { protocol } from 'electron';
import { readConsoleFile } from '../bus/console-files.js';
import { installation } from '../installation/installation.js';

const SCHEME = 'storyscope';

/** A page on file:// could read any of the user's files. Our own scheme serves only the console's files. */
export const CONSOLE_URL = `${SCHEME}://console/`;

/** Call before the app is ready. */
export function declareConsoleProtocol(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function serveConsoleProtocol(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file = await readConsoleFile(installation.renderer, new URL(url).pathname);
    return file
      ? new Response(file.body, { headers: file.headers })
      : new Response('Not found.', { status: 404 });
  });
}
