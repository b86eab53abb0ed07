import { LONGEST_PAGE_LINE, MOST_PAGE_LINES } from '@common/pages/limits';
import type { FromPage, PageLine } from '@protocol';
import { ownTimeout } from './activity';

const BATCH_MS = 50;
const STREAMS = { log: 'stdout', info: 'stdout', warn: 'stderr', error: 'stderr' } as const;

export type Print = (stream: PageLine['stream'], values: unknown[]) => void;

export function describe(value: unknown): string {
  try {
    if (typeof value !== 'object' || value === null) return String(value);
    if (value instanceof Element) return `<${value.localName}>`;
    if (!(value instanceof Error)) return JSON.stringify(value);
    const frames = (value.stack ?? '').split('\n').filter((line) => line && !line.includes('/storyscope/'));
    // Only Chromium begins a stack with the message, and not for every error.
    return (
      value.stack?.includes(String(value))
        ? frames
        : [String(value), ...frames.filter((line) => !line.includes(value.message))]
    ).join('\n');
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** Sends lines on in batches. `flush` sends those that are waiting. */
export function createOutput(send: (message: FromPage) => void): { print: Print; flush(): void } {
  let lines: PageLine[] = [];
  let dropped = 0;

  function flush(): void {
    if (lines.length > 0) send({ kind: 'log', lines, dropped });
    lines = [];
    dropped = 0;
  }

  addEventListener('pagehide', flush);
  return {
    flush,
    print(stream, values) {
      if (lines.length === 0) ownTimeout(flush, BATCH_MS);
      if (lines.length === MOST_PAGE_LINES) dropped++;
      else lines.push({ stream, text: values.map(describe).join(' ').slice(0, LONGEST_PAGE_LINE) });
    },
  };
}

/** `onError` gets what `console.error` is called with. */
export function forwardConsole(print: Print, onError: (values: unknown[]) => void): void {
  for (const method of Object.keys(STREAMS) as (keyof typeof STREAMS)[]) {
    const original = console[method].bind(console);
    console[method] = (...values: unknown[]): void => {
      original(...values);
      print(STREAMS[method], values);
      if (method === 'error') onError(values);
    };
  }
}
