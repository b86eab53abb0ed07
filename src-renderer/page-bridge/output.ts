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
export function forwardOutput(send: (message: FromPage) => void, isStarting: () => boolean): void {
  let lines: PageLine[] = [];
  let dropped = 0;

  function flush(): void {
    if (lines.length > 0) send({ kind: 'log', lines, dropped });
    lines = [];
    dropped = 0;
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

  function reportUncaught({
    error,
    message,
    filename,
    lineno,
    colno,
  }: Omit<ErrorEvent, 'error'> & { error: unknown }): void {
    const hint = /specifier .storyscope\/page/.test(message)
      ? ' With no bundler, import "/storyscope/page.js".'
      : '';
    const words = (error instanceof Error ? `Uncaught ${describe(error)}` : message) + hint;
    print('stderr', [
      words.includes(filename) || !lineno ? words : `${words}\n    at ${filename}:${lineno}:${colno}`,
    ]);
    if (isStarting())
      send({ kind: 'trouble', words: `The page failed as it started.${hint || ` ${message}`}` });
  }

  function reportMissing(element: EventTarget | null): void {
    const { src, href } = element as { src?: unknown; href?: unknown };
    // A script also fails when one of its imports does, and only the record of requests names that, a moment later.
    const requests = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
    const refused = requests.filter(
      ({ initiatorType, responseStatus }) =>
        ['script', 'other'].includes(initiatorType) && responseStatus >= 400,
    );
    const url = [element instanceof HTMLScriptElement && refused.at(-1)?.name, src, href].find(
      (one) => typeof one === 'string' && one !== '',
    );
    const name = typeof url === 'string' ? url.replace(`${location.origin}/`, '').slice(0, 200) : 'An import';
    const hint =
      refused.length === 0 && /\.(?:m?ts|[jt]sx|vue)$/.test(name)
        ? ' A browser cannot run it as it is: bundle it, or set "pageServer" to a development server.'
        : '';
    const words = `${name} could not be loaded.${hint}`;
    print('stderr', [words]);
    send({ kind: 'trouble', words });
  }

  for (const dialog of ['alert', 'confirm', 'prompt'] as const) {
    const blocked = window[dialog].bind(window) as () => unknown;
    const explained = (): unknown => {
      print('stderr', [`${dialog}() shows nothing in a page. Use a <dialog>.`]);
      return blocked();
    };
    Object.assign(window, { [dialog]: explained });
  }
  addEventListener(
    'error',
    (event: Event) =>
      event instanceof ErrorEvent ? reportUncaught(event) : setTimeout(reportMissing, BATCH_MS, event.target),
    true,
  );
  addEventListener('unhandledrejection', ({ reason }) => print('stderr', ['Uncaught (in promise)', reason]));
  addEventListener('pagehide', flush);
}
