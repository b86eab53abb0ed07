// Playwright's runner traces only the contexts that it is told of, and `_electron.launch` does not tell it. There is
// no public way to, and a trace made beside the runner's would lack the test's steps. So its internals are used, here alone.
import type { BrowserContext, Page } from '@playwright/test';
import { runningTest } from '../test-steps.js';
import { explainMissing } from './missing-artifact.js';

interface RunnerInternals {
  _tracing?: { traceOptions?(): object | undefined; tracesDir?(): string };
}

interface ContextInternals {
  _instrumentation?: { runAfterCreateBrowserContext?(context: BrowserContext): Promise<void> };
}

const runnersTracing = (): RunnerInternals['_tracing'] =>
  (runningTest() as RunnerInternals | undefined)?._tracing;

/** Where UI mode looks for a trace while it is being written. */
export function tracesFolder(): string | undefined {
  return runnersTracing()?.tracesDir?.();
}

/** Has the runner treat the window as one of its own pages, under whichever `trace` mode is set. */
export async function traceWindow(page: Page): Promise<void> {
  const testInfo = runningTest();
  const tracing = runnersTracing();
  if (!testInfo || (tracing?.traceOptions && !tracing.traceOptions())) return;
  const context = page.context();
  const { _instrumentation: runner } = context as ContextInternals;
  if (!runner?.runAfterCreateBrowserContext)
    return explainMissing(
      testInfo,
      'trace',
      `Storyscope cannot trace Electron under Playwright ${testInfo.config.version}.`,
    );
  await runner.runAfterCreateBrowserContext(context);
  // Snapshots take their styles from the responses that the trace saw, and the window has had those already.
  await page.reload();
}
