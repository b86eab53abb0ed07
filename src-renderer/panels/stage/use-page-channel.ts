import { PageChannel, type PageOwner } from '@common/pages/channel';
import { readPageMessage } from '@common/pages/messages';
import { onMounted, onUnmounted, ref, watch, type Ref } from 'vue';

const PING_MS = 1000;
const MOST_MISSED_PINGS = 4;
/** Far past what a person or the bridge sends. Each message costs the console's own thread. */
const MOST_MESSAGES_A_SECOND = 1000;

export interface FramedPage extends Omit<PageOwner, 'send' | 'theme'> {
  origin: string;
  /** A document has begun to load. */
  began(): void;
  /** Escape was pressed in the page, which had no use for it. */
  escape(): void;
}

export interface FrameState {
  state: Ref<'loading' | 'drawn' | 'flooding'>;
  unresponsive: Ref<boolean>;
  /** The first file that it could not load, or its first error. */
  trouble: Ref<string | null>;
}

/** The console's end of one frame's messages. It receives only from that frame, and sends only to that origin. */
export function usePageChannel(frame: Ref<HTMLIFrameElement | null>, page: FramedPage): FrameState {
  const state: FrameState['state'] = ref('loading');
  const unresponsive = ref(false);
  const trouble = ref<string | null>(null);
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const channel = new PageChannel({
    ...page,
    send: (message) => frame.value?.contentWindow?.postMessage(JSON.stringify(message), page.origin),
    theme: () => (dark.matches ? 'dark' : 'light'),
  });
  const sendTheme = (): void => channel.sendTheme();
  let messagesThisSecond = 0;
  let missedPings = 0;
  /** The page is silent because it waits for a person's answer. */
  let isAsking = false;
  let port: MessagePort | undefined;
  let timer: number | undefined;

  function listenForDialogs(given: MessagePort | undefined): void {
    port?.close();
    port = given;
    port?.addEventListener('message', () => {
      isAsking = true;
      messagesThisSecond++;
      if (messagesThisSecond > MOST_MESSAGES_A_SECOND) port?.close();
    });
    port?.start();
  }

  function receive(event: MessageEvent<unknown>): void {
    if (!event.source || event.source !== frame.value?.contentWindow) return;
    messagesThisSecond++;
    if (messagesThisSecond > MOST_MESSAGES_A_SECOND) state.value = 'flooding';
    const message =
      event.origin === page.origin && state.value !== 'flooding' ? readPageMessage(event.data) : undefined;
    if (!message) return;
    missedPings = 0;
    unresponsive.value = false;
    if (message.kind === 'hello') {
      trouble.value = null;
      isAsking = false;
      listenForDialogs(event.ports[0]);
      page.began();
    } else if (message.kind === 'drawn') state.value = 'drawn';
    else if (message.kind === 'trouble') trouble.value ??= message.words;
    else if (message.kind === 'escape' && document.activeElement === frame.value) page.escape();
    else if (
      message.kind === 'report' &&
      'gesture' in message.report &&
      message.report.gesture?.action === 'answer'
    )
      isAsking = false;
    channel.receive(message);
  }

  function tick(): void {
    messagesThisSecond = 0;
    unresponsive.value = missedPings >= MOST_MISSED_PINGS;
    missedPings = isAsking ? 0 : missedPings + 1;
    channel.send({ kind: 'ping' });
  }

  watch(
    () => page.data().shown,
    () => channel.sendData(),
  );
  onMounted(() => {
    window.addEventListener('message', receive);
    dark.addEventListener('change', sendTheme);
    timer = window.setInterval(tick, PING_MS);
  });
  onUnmounted(() => {
    window.removeEventListener('message', receive);
    dark.removeEventListener('change', sendTheme);
    window.clearInterval(timer);
    port?.close();
  });
  return { state, unresponsive, trouble };
}
