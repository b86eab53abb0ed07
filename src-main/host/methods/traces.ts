import type { Session } from '../../bus/session.js';
import { truncate } from '../../common/text/words.js';
import { installation } from '../../installation/installation.js';
import { limitExceeded } from '../../protocol/errors.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { traceMethods } from '../../protocol/methods/traces.js';
import { toMermaid } from '../../reports/mermaid.js';
import { pictureOf } from '../../reports/report-data.js';
import { toPlaywrightTest } from '../../scenario/codegen/playwright-test.js';
import { recordSteps } from '../../scenario/recorder/record.js';
import { readTrace, TRACE_FORMAT, TRACE_VERSION, traceLine } from '../../trace/trace-format.js';
import { eventsToRecord } from '../scenarios/recorded-events.js';
import type { MethodHandlers } from '../services.js';

/** A trace is checked whole before it is stored, so it has to fit in memory. */
const MAX_TRACE_LENGTH = 256 * 1024 * 1024;
const LOG_PAGE = 250;

const uploads = new WeakMap<Session, string>();

export const traceHandlers = {
  'trace.export': async ({ story, cursor }, { framework, store, processes }) => {
    if (!cursor) await processes.outputCaughtUp(story);
    const found = framework.get(story);
    const { state } = found.log;
    const { journal, logs, failure } = store.story(story);
    if (!cursor) {
      const urls = new Set(
        [...state.lanes.values()].flatMap(({ life, earlierLives }) =>
          [life, ...earlierLives].map(({ url }) => url),
        ),
      );
      const modules = [...urls].flatMap((url) => found.index.get(url) ?? []);
      // The cursor fixes where the trace ends, so a story that is still running gives a consistent trace.
      return {
        text: traceLine({
          format: TRACE_FORMAT,
          version: TRACE_VERSION,
          storyscope: installation.version,
          story,
          modules,
          failure,
        }),
        cursor: [0, state.seq, 0, logs.last],
      };
    }
    const [event = 0, events = 0, line = 0, lastLine = 0, lines = 0] = cursor;
    const eventPage = event < events ? journal.page(event, Math.min(MAX_PAGE, events - event)).events : [];
    if (eventPage.length > 0) {
      const text = eventPage.map((one) => traceLine({ event: one })).join('');
      return { text, cursor: [event + eventPage.length, events, line, lastLine, lines] };
    }
    // The last page may pass `lastLine`: a line that was unfinished then has a later number once it is finished.
    const logPage = logs.after(line, { limit: LOG_PAGE });
    const text = logPage.map((log) => traceLine({ log })).join('');
    const reached = logPage[LOG_PAGE - 1]?.id ?? Infinity;
    const count = lines + logPage.length;
    if (reached < lastLine) return { text, cursor: [event, events, reached, lastLine, count] };
    const dropped = logs.dropped();
    const end = { events: event, logs: count, dropped: dropped.length > 0 ? dropped : undefined };
    return { text: text + traceLine({ end }), cursor: null };
  },

  'trace.import': ({ text, more }, { framework, store }, { session }) => {
    const whole = (uploads.get(session) ?? '') + text;
    uploads.delete(session);
    if (whole.length > MAX_TRACE_LENGTH) throw limitExceeded('A trace is limited to 256 MiB.');
    if (more) {
      uploads.set(session, whole);
      return { story: null };
    }
    const { header, events, logs, dropped } = readTrace(whole);
    const story = framework.freeName(`${truncate(header.story, 200)} (trace)`);
    framework.adoptTrace(story, header.modules, events);
    if (header.failure) store.noteFailure(story, header.failure, events.length);
    for (const line of logs) store.story(story).logs.add(line);
    for (const { lane, lines } of dropped) store.story(story).logs.countDropped(lane, lines);
    return { story };
  },

  'story.compare': (params, { comparisons }) => comparisons.page(params),

  'story.mermaid': async ({ story }, { call }) => ({ text: toMermaid(await pictureOf(call, story)) }),

  'story.playwright': ({ story }, { framework, store, workspace: { root, index } }) => {
    const { id } = framework.get(story);
    const recorded = recordSteps(eventsToRecord(store.story(id).journal), { workspace: root, index });
    return { text: toPlaywrightTest(id, root, recorded) };
  },
} satisfies MethodHandlers<typeof traceMethods>;
