// Reports what breaks a page: uncaught errors, files that do not load, and errors that its framework logs.
import type { FromPage, PageFault } from '@protocol';
import { describe, type Print } from './output';

/** A script also fails when one of its imports does, and only the record of requests names that, a moment later. */
const RECORD_MS = 50;
const GATEWAY_TIMEOUT = 504;
const LONGEST = { message: 2000, stack: 16_000 };

/** The failures of taps. They are the module's, and are on the timeline already. */
export const tapFailures = new WeakSet<object>();

const isTapFailure = (error: unknown): boolean => error instanceof Error && tapFailures.has(error);

function faultOf(prefix: string, error: unknown): PageFault {
  const whole = describe(error);
  const [message = ''] = whole.split(/\n\s+at /);
  return { message: (prefix + message).slice(0, LONGEST.message), stack: whole.slice(0, LONGEST.stack) };
}

function refusedScripts(): PerformanceResourceTiming[] {
  const requests = performance.getEntriesByType('resource') as PerformanceResourceTiming[];
  return requests.filter(
    ({ initiatorType, responseStatus, name }) =>
      ['script', 'other'].includes(initiatorType) && responseStatus >= 400 && !name.endsWith('/favicon.ico'),
  );
}

function describeMissing(element: EventTarget | null): string {
  const { src, href } = element as { src?: unknown; href?: unknown };
  const refused = refusedScripts();
  const url = [element instanceof HTMLScriptElement && refused.at(-1)?.name, src, href].find(
    (one) => typeof one === 'string' && one !== '',
  );
  const name = typeof url === 'string' ? url.replace(`${location.origin}/`, '').slice(0, 200) : 'An import';
  const hint =
    refused.length === 0 && /\.(?:m?ts|[jt]sx|vue)$/.test(name)
      ? ' A browser cannot run it as it is: bundle it, or set "pageServer" to a development server.'
      : '';
  return `${name} could not be loaded.${hint}`;
}

/** Returns the function to call with what the page passes to `console.error`. */
export function reportFaults(
  send: (message: FromPage) => void,
  print: Print,
  isStarting: () => boolean,
): (values: unknown[]) => void {
  const fail = (fault: PageFault): void => send({ kind: 'report', report: { fault } });

  function reportUncaught({
    error,
    message,
    filename,
    lineno,
    colno,
  }: Omit<ErrorEvent, 'error'> & { error: unknown }): void {
    // The browser raises this notice as an error, though nothing was thrown.
    if (!error && message.startsWith('ResizeObserver loop')) return;
    const hint = /specifier .storyscope\/page/.test(message)
      ? ' With no bundler, import "/storyscope/page.js".'
      : '';
    const words = error instanceof Error ? describe(error) : message.replace(/^Uncaught /, '');
    const placed =
      words.includes(filename) || !lineno
        ? words + hint
        : `${words}${hint}\n    at ${filename}:${lineno}:${colno}`;
    print('stderr', [`Uncaught ${placed}`]);
    if (isTapFailure(error)) return;
    const fault = faultOf('Uncaught ', placed);
    if (isStarting())
      send({ kind: 'trouble', words: `The page failed as it started.${hint || ` ${fault.message}`}` });
    fail(fault);
  }

  function reportMissing(element: EventTarget | null): void {
    const isNeeded =
      element instanceof HTMLScriptElement ||
      (element instanceof HTMLLinkElement && element.relList.contains('stylesheet'));
    if (element instanceof HTMLLinkElement && !isNeeded) return;
    // Vite answers so while it prepares a new dependency, and then loads the page again.
    if (refusedScripts().some(({ responseStatus }) => responseStatus === GATEWAY_TIMEOUT)) return;
    const words = describeMissing(element);
    print('stderr', [words]);
    send({ kind: 'trouble', words });
    if (isNeeded) fail({ message: words });
  }

  addEventListener(
    'error',
    (event: Event) =>
      // The page's own `setTimeout` makes a run wait for it.
      event instanceof ErrorEvent
        ? reportUncaught(event)
        : setTimeout(reportMissing, RECORD_MS, event.target),
    true,
  );
  addEventListener('unhandledrejection', ({ reason }) => {
    print('stderr', ['Uncaught (in promise)', reason]);
    if (!isTapFailure(reason)) fail(faultOf('Uncaught (in promise) ', reason));
  });
  addEventListener('storyscope:refused', (event) => {
    const words = String((event as CustomEvent).detail);
    send({ kind: 'trouble', words });
    fail({ message: words });
  });

  return (values) => {
    const error = values.find((value) => value instanceof Error);
    if (!error || isTapFailure(error)) return;
    const [, ...frames] = (new Error().stack ?? '').split('\n');
    const caller = frames.find((frame) => /https?:/.test(frame) && !frame.includes('/storyscope/'));
    if (caller) fail({ ...faultOf('', error), loggedAt: caller.slice(0, LONGEST.message) });
  };
}
