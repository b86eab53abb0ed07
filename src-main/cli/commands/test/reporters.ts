// What `storyscope test` does with each run as it ends, before the run's story is deleted.
import { join } from 'node:path';
import { BEGINNING, Observer } from '../../../automation/observer.js';
import { makeFolder } from '../../../disk/make-folder.js';
import { writePieces } from '../../../disk/write-file.js';
import type { ModuleIndex } from '../../../framework/resolving/module-index.js';
import type { SuiteEntry, SuiteReporter } from '../../../host/scenarios/suite.js';
import type { Call } from '../../../protocol/methods/index.js';
import { withReportData, type Coverage, type ScenarioResult } from '../../../reports/report-data.js';
import { secretsOf } from '../../../scenario/runner/run-secrets.js';
import type { ScenarioRun } from '../../../scenario/runner/run.js';
import { traceOf } from '../../../trace/export-trace.js';
import { reasonOf } from '../../../workspace/fs/paths.js';
import { warn } from '../../output/terminal.js';

/** Gathers what the terminal and the report files show, and saves the trace of a failure in `output`. */
export class ResultReporter implements SuiteReporter {
  readonly results = new Map<SuiteEntry, ScenarioResult>();

  constructor(
    private readonly call: Call,
    private readonly output: string,
    private readonly onResult: (result: ScenarioResult, finished: number) => void,
  ) {}

  async onRunEnd({ report, story }: ScenarioRun, entry: SuiteEntry): Promise<void> {
    const result = await withReportData(this.call, report, await secretsOf(this.call));
    if (result.state === 'failed') result.trace = await this.saveTraceOf(story);
    this.results.set(entry, result);
    this.onResult(result, this.results.size);
  }

  /** The failure is worth reporting even with no trace. */
  private async saveTraceOf(story: string): Promise<string | undefined> {
    const file = join(this.output, `${story}.trace.jsonl`);
    try {
      makeFolder(this.output);
      await writePieces(file, traceOf(this.call, story, warn));
      return file;
    } catch (error) {
      warn(`The trace ${file} could not be written: ${reasonOf(error)}. Name another folder with --output.`);
      return undefined;
    }
  }
}

/** Counts the declared actions that were delivered to a real module. */
export class CoverageReporter implements SuiteReporter {
  private readonly exercised = new Set<string>();

  constructor(private readonly call: Call) {}

  async onRunEnd({ story }: ScenarioRun): Promise<void> {
    for (const event of await new Observer(this.call, story).eventsSince(BEGINNING))
      if ((event.kind === 'intent' || event.kind === 'ask') && event.runner !== 'stub')
        this.exercised.add(`${event.url} ${event.intent.action}`);
  }

  coverageOf(index: ModuleIndex): Coverage {
    const declared = index.modules.flatMap(({ url, intentFilters }) =>
      [...new Set(intentFilters.map(({ action }) => action))].map((action) => ({
        url,
        module: index.nameOf(url),
        action,
      })),
    );
    const unexercised = declared.filter(({ url, action }) => !this.exercised.has(`${url} ${action}`));
    return { declared: declared.length, exercised: declared.length - unexercised.length, unexercised };
  }
}
