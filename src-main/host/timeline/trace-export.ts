import { MAX_TRACE_BYTES } from '../../common/trace-limit.js';
import { installation } from '../../installation/installation.js';
import { MAX_PAGE } from '../../protocol/limits.js';
import type { Params, Result } from '../../protocol/methods/index.js';
import { TimeSlices } from '../../timing/incremental.js';
import { TRACE_FORMAT, TRACE_VERSION, traceLine } from '../../trace/trace-format.js';
import type { Services } from '../services.js';

const LOG_PAGE = 250;

type Piece = Pick<Result<'trace.export'>, 'text' | 'cursor'>;

async function firstPiece(
  story: string,
  { framework, store, processes, workspace }: Services,
): Promise<Piece> {
  const found = framework.get(story);
  await processes.outputCaughtUp(framework.withAgents(found));
  const { state } = found.log;
  const { logs, failure } = store.story(story);
  const urls = new Set(
    [...state.lanes.values()].flatMap(({ life, earlierLives }) =>
      [life, ...earlierLives].map(({ url }) => url),
    ),
  );
  const modules = [...urls].flatMap((url) => found.index.get(url) ?? []);
  // Earlier releases open a trace of version 1.
  const version = state.hasNewerEvents ? TRACE_VERSION : 1;
  const header = { version, storyscope: installation.version, story, modules, failure };
  // The cursor fixes where the trace ends, so a story that is still running gives a consistent trace.
  return {
    text: traceLine({ format: TRACE_FORMAT, ...workspace.secrets.mask(header) }),
    cursor: [0, state.seq, 0, logs.last, 0],
  };
}

async function nextPiece(
  story: string,
  cursor: number[],
  { framework, store, workspace }: Services,
): Promise<Piece> {
  const { secrets } = workspace;
  const { journal, logs } = store.story(framework.get(story).id);
  const [event = 0, events = 0, line = 0, lastLine = 0, lines = 0] = cursor;
  const slices = new TimeSlices();
  const eventPage = event < events ? journal.page(event, Math.min(MAX_PAGE, events - event)).events : [];
  if (eventPage.length > 0) {
    await slices.yieldIfDue();
    const text = eventPage.map((one) => traceLine({ event: secrets.mask(one) })).join('');
    await slices.yieldIfDue();
    return { text, cursor: [event + eventPage.length, events, line, lastLine, lines] };
  }
  // The last page may pass `lastLine`: a line that was unfinished then has a later number once it is finished.
  const logPage = logs.after(line, { limit: LOG_PAGE });
  const text = logPage.map((log) => traceLine({ log: secrets.mask(log) })).join('');
  const reached = logPage[LOG_PAGE - 1]?.id ?? Infinity;
  const count = lines + logPage.length;
  if (reached < lastLine) return { text, cursor: [event, events, reached, lastLine, count] };
  const dropped = logs.dropped();
  const end = { events: event, logs: count, dropped: dropped.length > 0 ? dropped : undefined };
  return { text: text + traceLine({ end: secrets.mask(end) }), cursor: null };
}

/** The cursor's last number counts the bytes so far. */
export async function exportPiece(
  { story, cursor }: Params<'trace.export'>,
  services: Services,
): Promise<Result<'trace.export'>> {
  const piece = await (cursor ? nextPiece(story, cursor, services) : firstPiece(story, services));
  const { text } = piece;
  const bytes = (cursor?.at(-1) ?? 0) + Buffer.byteLength(text);
  if (piece.cursor) return { text, cursor: [...piece.cursor, bytes] };
  if (bytes <= MAX_TRACE_BYTES) return piece;
  const warning = `This trace has ${Math.ceil(bytes / 2 ** 20)} MiB, and Storyscope opens and compares only traces of up to 256 MiB. Play the part that matters in a new story, and export that.`;
  return { ...piece, warning };
}
