import type { FromPage, PageLine } from '../../protocol/page-messages.js';
import { isObject } from '../../protocol/values.js';
import { LONGEST_PAGE_LINE, LONGEST_PAGE_MESSAGE, MOST_PAGE_LINES } from './limits.js';

const PROMPTS: unknown[] = ['immediate', 'gesture', 'unrepeatable'];

type Unchecked = Partial<
  Record<'kind' | 'call' | 'id' | 'value' | 'prompt' | 'report' | 'lines' | 'dropped' | 'words', unknown>
>;

function toLine(given: unknown): PageLine {
  const { stream, text } = Object(given) as Partial<Record<keyof PageLine, unknown>>;
  return {
    stream: stream === 'stderr' ? stream : 'stdout',
    text: typeof text === 'string' ? text.slice(0, LONGEST_PAGE_LINE) : '',
  };
}

function parse(data: unknown): Unchecked {
  try {
    return typeof data === 'string' && data.length <= LONGEST_PAGE_MESSAGE
      ? (Object(JSON.parse(data)) as Unchecked)
      : {};
  } catch {
    return {};
  }
}

/** A page may post anything. What is not a message of ours, within the limits, is ignored. */
export function readPageMessage(data: unknown): FromPage | undefined {
  const { kind, call, id, value, prompt, report, lines, dropped, words } = parse(data);
  if (kind === 'hello' || kind === 'drawn' || kind === 'pong' || kind === 'escape') return { kind };
  if (kind === 'trouble' && typeof words === 'string') return { kind, words: words.slice(0, 300) };
  if (kind === 'tap' && typeof call === 'number' && typeof id === 'string')
    return { kind, call, id, value, prompt: PROMPTS.includes(prompt) ? prompt : 'none' } as FromPage;
  // The host checks its parts.
  if (kind === 'report' && isObject(report)) {
    const { reading, gesture, fault } = report;
    return { kind, report: { reading, gesture, fault } } as FromPage;
  }
  if (kind !== 'log' || !Array.isArray(lines)) return undefined;
  const counted = typeof dropped === 'number' && dropped > 0 ? Math.floor(Math.min(dropped, 1e9)) : 0;
  return {
    kind,
    lines: lines.slice(0, MOST_PAGE_LINES).map(toLine),
    dropped: counted + Math.max(0, lines.length - MOST_PAGE_LINES),
  };
}
