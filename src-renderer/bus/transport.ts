import type { DesktopBridge } from '@protocol';

const TOKEN_KEY = 'storyscope.token';

export interface Transport {
  token: string;
  send(frame: string): void;
}

export interface TransportObserver {
  frame(frame: string): void;
  closed(): void;
}

/** Trying again would not help: the user has to do something. */
export class Refusal extends Error {}

export function openTransport(observer: TransportObserver): Promise<Transport> {
  return window.storyscope ? overIpc(window.storyscope, observer) : overWebSocket(observer);
}

async function overIpc(bridge: DesktopBridge, observer: TransportObserver): Promise<Transport> {
  const session = await bridge.connect(observer.frame);
  if ('error' in session) throw new Refusal(session.error);
  return { token: session.token, send: bridge.send };
}

/** Moves the token out of the address bar, where it would end up in screenshots and bookmarks. */
function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  const token = sessionStorage.getItem(TOKEN_KEY);
  if (token) return token;
  throw new Refusal(
    'This page needs its token. Open the whole link that "storyscope serve" printed, which ends in #token=…',
  );
}

function overWebSocket(observer: TransportObserver): Promise<Transport> {
  return new Promise((resolve, reject) => {
    const token = takeToken();
    const socket = new WebSocket(`ws://${location.host}`);
    socket.onmessage = ({ data }: MessageEvent<string>) => observer.frame(data);
    socket.onclose = () => reject(new Error('The host does not answer.'));
    socket.onopen = () => {
      socket.onclose = observer.closed;
      // A call made while the socket closes fails with all the others, a moment later.
      resolve({ token, send: (frame) => socket.readyState === WebSocket.OPEN && socket.send(frame) });
    };
  });
}
