// What the stored results of a scenario say.
import { skippedChecks } from '../../common/text/run-outcome.js';
import { previewOf } from '../../framework/event-kinds/previews.js';
import type { PastRun, RunReport, Trend } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { ResultSummary } from '../../store/results.js';

export function summarizeRun(report: RunReport): Omit<ResultSummary, 'id' | 'edition' | 'code' | 'story'> {
  const { state, steps, startedAt, durationMs } = report;
  return {
    state,
    durationMs,
    startedAt: startedAt ?? 0,
    skipped: skippedChecks(report),
    failedAt: steps.find((step) => step.state === 'failed')?.title ?? null,
    broken: steps.some(({ failure }) => failure),
  };
}

/** A run that has not ended is stored as stopped, and large values are cut to previews. */
export function forStorage(report: RunReport): RunReport {
  const briefly = <T extends { expected?: Json; actual?: Json }>(wrong: T): T => ({
    ...wrong,
    expected: previewOf(wrong.expected).value,
    actual: previewOf(wrong.actual).value,
  });
  return {
    ...report,
    state: report.state === 'passed' || report.state === 'failed' ? report.state : 'stopped',
    steps: report.steps.map((step) => ({
      ...step,
      state: step.state === 'running' || step.state === 'waiting' ? 'skipped' : step.state,
      failure: step.failure && { ...briefly(step.failure), others: step.failure.others?.map(briefly) },
    })),
  };
}

/** A run with a failed manual check has failed, even if it was stopped before its end. */
export function shownState({ state, failedAt }: ResultSummary): RunReport['state'] {
  return failedAt === null ? state : 'failed';
}

export function historyOf(runs: ResultSummary[]): PastRun[] {
  return runs.map((run, index) => {
    const { id, startedAt, durationMs, skipped, failedAt, edition, code } = run;
    const before = runs[index + 1] ?? { edition, code };
    const changed: PastRun['changed'] = [
      ...(before.edition === edition ? [] : ['scenario' as const]),
      ...(before.code === code ? [] : ['modules' as const]),
    ];
    return { id, state: shownState(run), startedAt, durationMs, skipped, failedAt, changed };
  });
}

/**
 * A scenario is flaky if, as it now is, it has failed and then passed with no change to the modules. A pause changes
 * the timing, so runs that were stepped through do not count.
 */
export function trendOf(runs: ResultSummary[], edition: string): Trend {
  const whole = runs.filter(({ state, wasPaused }) => state !== 'stopped' && !wasPaused);
  const flaky = whole.some((run, index) => {
    const before = whole[index + 1];
    return (
      before?.broken === true &&
      !run.broken &&
      before.code === run.code &&
      [run, before].every((one) => one.edition === edition)
    );
  });
  const ended = runs.filter((run) => shownState(run) !== 'stopped');
  const lastPass = ended.findIndex(({ state }) => state === 'passed');
  return {
    flaky,
    failingSince: ended.slice(0, lastPass < 0 ? undefined : lastPass).at(-1)?.startedAt ?? null,
  };
}
