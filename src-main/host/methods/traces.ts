import type { Session } from '../../bus/session.js';
import { truncate } from '../../common/words.js';
import { installation } from '../../installation/installation.js';
import { StoryscopeError } from '../../protocol/errors.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { traceMethods } from '../../protocol/methods/traces.js';
import { toMermaid } from '../../scenario/reports/mermaid.js';
import { pictureOf } from '../../scenario/reports/picture.js';
import { readTrace, TRACE_FORMAT, TRACE_VERSION, traceLine } from '../../scenario/traces/trace-format.js';
import type { HandlersOf } from '../services.js';

/** A trace is checked whole before it is stored, so it has to fit in memory. */
const MAX_TRACE_LENGTH = 256 * 1024 * 1024;
const LOG_PAGE = 250;

const uploads = new WeakMap<Session, string>();

export const traceHandlers = {
  'trace.export': ({ story, cursor }, { framework, store }) => {
    const found = framework.get(story);
    const { state } = found.log;
    const { journal, logs } = store.story(story);
    if (!cursor) {
      const urls = new Set(
        [...state.lanes.values()].flatMap(({ life, earlierLives }) =>
          [life, ...earlierLives].map(({ url }) => url),
        ),
      );
      const modules = [...urls].flatMap((url) => found.index.get(url) ?? []);
      // The cursor fixes where the trace ends, so a story that is still running gives a whole one.
      return {
        text: traceLine({
          format: TRACE_FORMAT,
          version: TRACE_VERSION,
          storyscope: installation.version,
          story,
          modules,
        }),
        cursor: [0, state.seq, 0, logs.last],
      };
    }
    const [event = 0, events = 0, line = 0, lines = 0] = cursor;
    const eventPage = event < events ? journal.page(event, Math.min(MAX_PAGE, events - event)).events : [];
    const logPage =
      eventPage.length === 0 && line < lines
        ? logs.after(line, { limit: Math.min(LOG_PAGE, lines - line) })
        : [];
    if (eventPage.length + logPage.length === 0)
      return { text: traceLine({ end: { events: event, logs: line } }), cursor: null };
    const text = [
      ...eventPage.map((one) => traceLine({ event: one })),
      ...logPage.map((log) => traceLine({ log })),
    ].join('');
    return { text, cursor: [event + eventPage.length, events, line + logPage.length, lines] };
  },

  'trace.import': ({ text, more }, { framework, store }, { session }) => {
    const whole = (uploads.get(session) ?? '') + text;
    uploads.delete(session);
    if (whole.length > MAX_TRACE_LENGTH)
      throw new StoryscopeError('LIMIT_EXCEEDED', 'A trace is limited to 256 MiB.');
    if (more) {
      uploads.set(session, whole);
      return { story: null };
    }
    const { header, events, logs } = readTrace(whole);
    const story = framework.freeName(`${truncate(header.story, 200)} (trace)`);
    framework.adoptTrace(story, header.modules, events);
    for (const line of logs) store.story(story).logs.add(line);
    return { story };
  },

  'story.mermaid': async ({ story }, { call }) => ({ text: toMermaid(await pictureOf(call, story)) }),
} satisfies HandlersOf<typeof traceMethods>;
