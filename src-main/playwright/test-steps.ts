// Shows what a test does as steps in Playwright's reports and traces, each at the test's own line.
import { fileURLToPath } from 'node:url';
import { test, type Location, type TestInfo } from '@playwright/test';
import { withoutSecrets } from './known-secrets.js';

const FRAME = /^\s+at (?:async )?(?:.*? \((?=.*\)$))?(.+):(\d+):(\d+)\)?$/;

/** Undefined outside a test: scripts use the handles and page objects too. */
export function runningTest(): TestInfo | undefined {
  try {
    return test.info();
  } catch {
    return undefined;
  }
}

function locationOf(frame = ''): Location | undefined {
  const [, file, line, column] = FRAME.exec(frame) ?? [];
  if (file === undefined) return undefined;
  return {
    file: file.startsWith('file:') ? fileURLToPath(file) : file,
    line: Number(line),
    column: Number(column),
  };
}

/** The stack, from where this library was called. It is built as one file, which the first frame names. */
function callersFrames(): string[] {
  const frames = (new Error().stack ?? '').split('\n').filter((line) => FRAME.test(line));
  const library = locationOf(frames[0])?.file;
  return frames.filter((frame) => locationOf(frame)?.file !== library);
}

/** Runs `body` as a step, with the Playwright calls that it makes inside it. */
export async function inStep<T>(title: string, body: () => Promise<T>, subtitle?: string): Promise<T> {
  const frames = callersFrames();
  // An error from the bus has the socket's stack. Given the caller's, Playwright shows the line of the test.
  const fromCaller = (): Promise<T> =>
    body().catch((error: unknown) => {
      if (error instanceof Error) {
        error.message = withoutSecrets(error.message);
        error.stack = [`${error.name}: ${error.message}`, ...frames].join('\n');
      }
      throw error;
    });
  return runningTest()
    ? test.step(withoutSecrets(title), fromCaller, { subtitle, location: locationOf(frames[0]) })
    : fromCaller();
}

/** Shows a call that has already begun as a step. If the step began the call, a later call could overtake it. */
export function asStep<T>(title: string, call: Promise<T>, subtitle?: string): Promise<T> {
  call.catch(() => undefined);
  return inStep(title, () => call, subtitle);
}
