import type { FromPage, Json, PageLine, Theme, ToPage } from '@protocol';
import { failureOf, StoryscopeError } from '@protocol/errors';
import { onMounted, onUnmounted, ref, watch, type Ref } from 'vue';
import { readPageMessage } from './page-messages';

const PING_MS = 1000;
const MOST_MISSED_PINGS = 4;
/** Far past what a person or the bridge sends. Each message costs the console's own thread. */
const MOST_MESSAGES_A_SECOND = 1000;
const MOST_UNANSWERED_TAPS = 100;

export type TapMessage = Extract<FromPage, { kind: 'tap' }>;

export interface PageSubject {
  origin: string;
  data(): Json;
  /** Changes with each show. */
  shown(): unknown;
  tap(tap: TapMessage): Promise<Json>;
  log(lines: PageLine[], dropped: number): void;
  /** Escape was pressed in the page, which had no use for it. */
  escape(): void;
}

export interface PageChannel {
  state: Ref<'loading' | 'drawn' | 'flooding'>;
  unresponsive: Ref<boolean>;
  /** The first file that it could not load, or the error that kept it from starting. */
  trouble: Ref<string | null>;
}

/** The console's end of one frame's messages. It receives only from that frame, and sends only to that origin. */
export function usePageChannel(frame: Ref<HTMLIFrameElement | null>, subject: PageSubject): PageChannel {
  const channel: PageChannel = { state: ref('loading'), unresponsive: ref(false), trouble: ref(null) };
  const dark = matchMedia('(prefers-color-scheme: dark)');
  /** Counts the documents that the frame has had, so that an answer reaches only the one that asked. */
  let documents = 0;
  let messagesThisSecond = 0;
  let missedPings = 0;
  let unanswered = 0;
  let timer: number | undefined;

  function send(message: ToPage): void {
    if (documents > 0) frame.value?.contentWindow?.postMessage(JSON.stringify(message), subject.origin);
  }
  const sendTheme = (): void =>
    send({ kind: 'theme', theme: (dark.matches ? 'dark' : 'light') satisfies Theme });
  const sendData = (): void => send({ kind: 'data', data: subject.data() });

  async function answer(tap: TapMessage): Promise<void> {
    const asker = documents;
    let outcome: Pick<Extract<ToPage, { kind: 'answer' }>, 'result' | 'error'>;
    unanswered++;
    try {
      if (unanswered > MOST_UNANSWERED_TAPS)
        throw new StoryscopeError(
          'LIMIT_EXCEEDED',
          `A page is limited to ${MOST_UNANSWERED_TAPS} unanswered taps.`,
        );
      outcome = { result: await subject.tap(tap) };
    } catch (error) {
      outcome = { error: failureOf(error) };
    }
    unanswered--;
    if (asker === documents) send({ kind: 'answer', call: tap.call, ...outcome });
  }

  function receive(event: MessageEvent<unknown>): void {
    if (!event.source || event.source !== frame.value?.contentWindow) return;
    messagesThisSecond++;
    if (messagesThisSecond > MOST_MESSAGES_A_SECOND) channel.state.value = 'flooding';
    const message =
      event.origin === subject.origin && channel.state.value !== 'flooding'
        ? readPageMessage(event.data)
        : undefined;
    if (!message) return;
    missedPings = 0;
    channel.unresponsive.value = false;
    if (message.kind === 'hello') {
      documents++;
      channel.trouble.value = null;
      sendTheme();
      sendData();
    } else if (message.kind === 'drawn') channel.state.value = 'drawn';
    else if (message.kind === 'trouble') channel.trouble.value ??= message.words;
    else if (message.kind === 'log') subject.log(message.lines, message.dropped);
    else if (message.kind === 'tap') void answer(message);
    else if (message.kind === 'escape' && document.activeElement === frame.value) subject.escape();
  }

  function tick(): void {
    messagesThisSecond = 0;
    channel.unresponsive.value = missedPings >= MOST_MISSED_PINGS;
    missedPings++;
    send({ kind: 'ping' });
  }

  watch(() => subject.shown(), sendData);
  onMounted(() => {
    window.addEventListener('message', receive);
    dark.addEventListener('change', sendTheme);
    timer = window.setInterval(tick, PING_MS);
  });
  onUnmounted(() => {
    window.removeEventListener('message', receive);
    dark.removeEventListener('change', sendTheme);
    window.clearInterval(timer);
  });
  return channel;
}
