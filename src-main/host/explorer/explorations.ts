// A host's exploration: which modules, how many at once, and where what it finds is saved.
import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { forEachConcurrently } from '../../common/collections.js';
import { Emitter } from '../../common/emitter.js';
import { quote } from '../../common/text/words.js';
import type { Budget, ExploredModule } from '../../explorer/context.js';
import type { TypeValues } from '../../explorer/values/type-values.js';
import type { Framework } from '../../framework/framework.js';
import { failureOf, fileError, invalidCommand, messageOf, StoryscopeError } from '../../protocol/errors.js';
import type { Call } from '../../protocol/methods/index.js';
import type { Exploration, ModuleCoverage } from '../../protocol/schemas/exploring.js';
import type { Module } from '../../protocol/schemas/modules.js';
import { DEFAULT_TIMEOUT_MS } from '../../scenario-format/definition.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { ModuleModes } from '../runners/module-modes.js';
import type { ProcessLauncher } from '../runners/process-launcher.js';
import { writtenIntents, writtenValues } from '../types/written-values.js';
import { saveFinding } from './finding-files.js';

export const DEFAULT_BUDGET = { steps: 250, timeMs: 25_000, timeoutMs: DEFAULT_TIMEOUT_MS };
/** A module spends much of its time waiting, so there are more workers than cores. */
const WORKERS = Math.min(8, 2 * availableParallelism());

export interface Request extends Partial<Budget> {
  modules?: string[];
  workers?: number;
}

interface Parts {
  workspace: Workspace;
  framework: Framework;
  modes: ModuleModes;
  processes: ProcessLauncher;
  call: Call;
}

type Engine = typeof import('../../explorer/index.js');

export class Explorations {
  latest: Exploration | null = null;
  readonly changed = new Emitter();
  private control = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  /** It throws at once if it cannot begin. */
  start({ modules: names, workers = WORKERS, ...asked }: Request): Promise<Exploration> {
    if (this.latest?.state === 'running')
      throw invalidCommand('An exploration is running already. Stop it, or wait for it.');
    const modules = this.choose(names);
    const { seed = randomInt(100_000), steps = DEFAULT_BUDGET.steps } = asked;
    const { timeMs = DEFAULT_BUDGET.timeMs, timeoutMs = DEFAULT_BUDGET.timeoutMs } = asked;
    const report: Exploration = {
      seed,
      state: 'running',
      total: modules.length,
      running: [],
      progress: 0,
      findings: [],
      coverage: [],
    };
    this.latest = report;
    this.control = new AbortController();
    const running = this.run(report, modules, { seed, steps, timeMs, timeoutMs }, workers);
    this.ended = running.catch(() => undefined);
    this.changed.emit();
    return running;
  }

  async stop(): Promise<void> {
    this.control.abort();
    await this.ended;
  }

  private choose(names: string[] = []): Module[] {
    const { index, root, settings } = this.parts.workspace;
    // With a misspelt name, the module that should be stubbed would run its real code.
    for (const [name, { stub }] of Object.entries(settings.modules))
      if (stub && !index.named(name))
        throw invalidCommand(
          `Nothing was run, because a stub in storyscope.json is for no module. ${index.explain(name)}`,
        );
    const named = names.map((name) => index.require(name));
    const modules = names.length > 0 ? [...new Set(named)] : [...index.modules];
    if (modules.length === 0) throw invalidCommand(`${quote(root)} has no module to explore.`);
    return modules;
  }

  private async run(
    report: Exploration,
    modules: Module[],
    budget: Budget,
    workers: number,
  ): Promise<Exploration> {
    const { workspace } = this.parts;
    const { signal } = this.control;
    const claimed = new Set<string>();
    const shares = new Map<string, number>();
    const failures: unknown[] = [];
    try {
      // fast-check is large, and nothing else needs it.
      const engine = await import('../../explorer/index.js');
      const source = {
        schemaOf: (type: string) => workspace.catalog.types.schemaOf(type),
        samplesOf: (type: string) => writtenValues(workspace, type),
      };
      const values = new engine.TypeValues(source, budget.seed);
      await forEachConcurrently(modules, workers, async (module) => {
        if (signal.aborted) return;
        const subject = this.subjectFor(module, values, budget);
        const advanced = (share: number): void => {
          shares.set(module.url, share);
          report.progress = [...shares.values()].reduce((sum, one) => sum + one, 0) / modules.length;
          this.changed.emit();
        };
        report.running.push(subject.name);
        advanced(0);
        try {
          report.coverage.push(await this.explore(engine, subject, report, claimed, advanced));
        } catch (error) {
          failures.push(error);
          this.control.abort();
        }
        report.running.splice(report.running.indexOf(subject.name), 1);
        advanced(1);
      });
    } finally {
      const place = ({ url }: { url: string }): number => modules.findIndex((module) => module.url === url);
      for (const list of [report.findings, report.coverage]) list.sort((a, b) => place(a) - place(b));
      report.state = signal.aborted ? 'stopped' : 'finished';
      this.changed.emit();
    }
    if (failures.length > 0) throw failures[0];
    return report;
  }

  private async explore(
    engine: Engine,
    subject: ExploredModule,
    report: Exploration,
    claimed: Set<string>,
    advanced: (share: number) => void,
  ): Promise<ModuleCoverage> {
    const { modes, processes, workspace } = this.parts;
    const { url, name, signal } = subject;
    const obstacle = modes.stubOf(url) ? 'It is stubbed.' : processes.obstacle(url, false);
    if (obstacle !== null) return engine.emptyCoverage(url, name, obstacle);
    const explorer = new engine.ModuleExplorer(subject, {
      advanced,
      causes: claimed,
      found: (draft) => {
        const text = engine.scenarioOf(subject, draft);
        try {
          report.findings.push(subject.secrets.mask(saveFinding(workspace, draft, text)));
        } catch (error) {
          throw fileError(
            `${messageOf(error)} It was to hold this ${draft.kind}: ${subject.secrets.maskMessage(draft.message)}`,
          );
        }
        this.changed.emit();
      },
    });
    await explorer.explore().catch((error: unknown) => {
      if (!signal.aborted)
        throw new StoryscopeError(
          failureOf(error).status,
          `${name} could not be explored: ${subject.secrets.maskMessage(messageOf(error))}`,
        );
      explorer.coverage.cutShort = true;
      explorer.coverage.notCovered.push({ message: 'It was stopped before its end.' });
    });
    return subject.secrets.mask(explorer.coverage);
  }

  private subjectFor(module: Module, values: TypeValues, budget: Budget): ExploredModule {
    const { workspace, framework, modes, call } = this.parts;
    const { index, catalog, root, secrets } = workspace;
    const { url, intentFilters, agent } = module;
    return {
      ...budget,
      url,
      name: index.nameOf(url),
      filters: intentFilters,
      isAgent: agent !== undefined,
      samples: intentFilters.length === 0 ? writtenIntents(workspace, module) : [],
      secrets,
      values,
      waivers: catalog.waivers,
      workspace: root,
      call,
      signal: this.control.signal,
      inStory: (work) => framework.inScratchStory('Exploring', ({ id }) => work(id)),
      nameOf: (other) => index.nameOf(other),
      switchedStub: (other) => {
        const stub = modes.stubOf(other) ?? {};
        return stub === catalog.settingsOf(other).stub ? undefined : stub;
      },
    };
  }
}
