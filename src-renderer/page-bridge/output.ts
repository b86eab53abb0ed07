import { LONGEST_PAGE_LINE, MOST_PAGE_LINES } from '@common/page-limits';
import type { FromPage, PageLine } from '@protocol';

const BATCH_MS = 50;
const STREAMS = { log: 'stdout', info: 'stdout', warn: 'stderr', error: 'stderr' } as const;

function describe(value: unknown): string {
  try {
    if (typeof value !== 'object' || value === null) return String(value);
    if (value instanceof Element) return `<${value.localName}>`;
    if (!(value instanceof Error)) return JSON.stringify(value);
    const frames = (value.stack ?? '').split('\n').filter((line) => !line.includes('/storyscope/'));
    // Only Chromium begins a stack with the message.
    return (value.stack?.includes(value.message) ? frames : [String(value), ...frames]).join('\n');
  } catch {
    return Object.prototype.toString.call(value);
  }
}

/** Sends on what the page prints, its uncaught errors, and the files that it fails to load. */
export function forwardOutput(send: (message: FromPage) => void): void {
  let lines: PageLine[] = [];
  let dropped = 0;

  function flush(): void {
    if (lines.length > 0) send({ kind: 'log', lines, dropped });
    [lines, dropped] = [[], 0];
  }

  function print(stream: PageLine['stream'], values: unknown[]): void {
    if (lines.length === 0) setTimeout(flush, BATCH_MS);
    if (lines.length === MOST_PAGE_LINES) dropped++;
    else lines.push({ stream, text: values.map(describe).join(' ').slice(0, LONGEST_PAGE_LINE) });
  }

  for (const method of Object.keys(STREAMS) as (keyof typeof STREAMS)[]) {
    const original = console[method].bind(console);
    console[method] = (...values: unknown[]): void => {
      original(...values);
      print(STREAMS[method], values);
    };
  }
  addEventListener(
    'error',
    (event: Event) => {
      if (event instanceof ErrorEvent) {
        const { error, message, filename, lineno, colno } = event as { error: unknown } & Omit<
          ErrorEvent,
          'error'
        >;
        const place = `${filename}:${lineno}:${colno}`;
        const words = error instanceof Error ? `Uncaught ${describe(error)}` : message;
        return print('stderr', [words.includes(filename) ? words : `${words}\n    at ${place}`]);
      }
      const { src, href } = event.target as { src?: unknown; href?: unknown };
      const url = [src, href].find((one) => typeof one === 'string' && one !== '');
      // A module that is written in the HTML has no address, and fails when one of its imports does.
      const path = typeof url === 'string' ? url.replace(`${location.origin}/`, '') : 'An import';
      print('stderr', [`${path} could not be loaded.`]);
      send({ kind: 'missing', path: path.slice(0, 200) });
    },
    true,
  );
  addEventListener('unhandledrejection', ({ reason }) => print('stderr', ['Uncaught (in promise)', reason]));
  addEventListener('pagehide', flush);
}
