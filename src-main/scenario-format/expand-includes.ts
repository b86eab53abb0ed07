// Follows a scenario's includes, and makes a plan for each of its rows.
import { posix, win32 } from 'node:path';
import { getOrCreate } from '../common/collections.js';
import { joinPaths } from '../common/join-paths.js';
import { didYouMean } from '../common/text/nearest.js';
import { quote, truncate } from '../common/text/words.js';
import { DiagnosticList } from '../diagnostics/diagnostic-list.js';
import { Reporter } from '../diagnostics/reporter.js';
import type { Path } from '../diagnostics/source.js';
import { preview } from '../framework/value-words.js';
import type { Diagnostic } from '../protocol/schemas/modules.js';
import type { ProfileStart } from '../protocol/schemas/profiles.js';
import type { JsonObject } from '../protocol/values.js';
import { variablesOf, type Inclusion, type Plan, type PlannedStep } from './plan.js';
import { FATAL, isSharedSteps, readScenario, type Scenario, type ScenarioReading } from './read-scenario.js';
import { checkVariables } from './variable-checks.js';
import { substitute } from './variables.js';

/** A few files that each include the next twice would otherwise make millions of steps. */
const MAX_STEPS = 20_000;
/** Each step carries the includes that lead to it, so its cost grows with their number. */
const MAX_INCLUDE_DEPTH = 32;

export interface Library {
  /** Every scenario and file of shared steps, by its path in the workspace. */
  files: string[];
  read(file: string): ScenarioReading | undefined;
}

interface Expansion {
  steps: PlannedStep[];
  stubs: { scopes: Inclusion[]; stubs: Scenario['stubs'] }[];
  /** The length of its longest chain of includes. */
  depth: number;
  drawPages?: boolean;
  diagnostics: Diagnostic[];
}

/** The expansions that have no error. An error, such as a loop, reads differently from each file that leads to it. */
const soundExpansions = new WeakMap<Library, Map<string, Expansion>>();

export function includedPath(file: string, include: string): string {
  return joinPaths(posix.dirname(file), include.replaceAll('\\', '/'));
}

function excessOf(depth: number, steps: number): string | undefined {
  if (depth > MAX_INCLUDE_DEPTH)
    return `Includes are limited to ${MAX_INCLUDE_DEPTH} levels, and this leads deeper. Include the inner files from here instead.`;
  return steps > MAX_STEPS
    ? `This makes more than ${MAX_STEPS.toLocaleString('en')} steps, which is the limit. Split the scenario.`
    : undefined;
}

class Expander {
  private readonly readings = new Map<string, ScenarioReading | undefined>();
  private readonly sound: Map<string, Expansion>;
  private readonly faulty = new Map<string, Expansion>();

  constructor(private readonly library: Library) {
    this.sound = soundExpansions.get(library) ?? new Map<string, Expansion>();
    soundExpansions.set(library, this.sound);
  }

  /** `trail` has the files that led here, and this one last. */
  expand({ document, scenario, diagnostics }: ScenarioReading, trail: string[]): Expansion {
    const file = trail.at(-1) ?? '';
    if (!document || !scenario) return { steps: [], stubs: [], depth: 0, diagnostics };
    const reporter = new Reporter(document, new DiagnosticList(document.text, FATAL));
    const whole: Expansion = { steps: [], stubs: [], depth: 0, diagnostics: [] };
    whole.drawPages = scenario.drawPages;
    const included = new Map<number, PlannedStep[]>();
    for (const [index, step] of scenario.steps.entries()) {
      if (step.include === undefined) {
        whole.steps.push({ step, file, index, line: scenario.lines[index] ?? 1, top: index, scopes: [] });
        continue;
      }
      const at = ['steps', index];
      const found = this.include(step.include, step.with ?? {}, at, trail, reporter);
      if (!found) continue;
      whole.depth = Math.max(whole.depth, found.depth + 1);
      const excess = excessOf(found.depth + 1, whole.steps.length + found.steps.length);
      if (excess) {
        reporter.atValue('invalid-include', [...at, 'include'], excess);
        break;
      }
      included.set(index, found.steps);
      whole.drawPages ??= found.drawPages || undefined;
      for (const inner of found.steps)
        whole.steps.push({ ...inner, top: index, scopes: [found.scope, ...inner.scopes] });
      for (const inner of found.stubs) whole.stubs.push({ ...inner, scopes: [found.scope, ...inner.scopes] });
    }
    if (scenario.stubs) whole.stubs.push({ scopes: [], stubs: scenario.stubs });
    if (reporter.diagnostics.errors === 0 && scenario.steps.some(({ include }) => include))
      checkVariables(scenario, reporter, (index) => included.get(index)?.map(({ step }) => step) ?? []);
    return { ...whole, diagnostics: reporter.diagnostics.list() };
  }

  private expandOnce(reading: ScenarioReading, trail: string[]): Expansion {
    if (trail.length > MAX_INCLUDE_DEPTH + 1)
      return { steps: [], stubs: [], depth: Infinity, diagnostics: [] };
    const file = trail.at(-1) ?? '';
    const expansion = this.sound.get(file) ?? this.faulty.get(file) ?? this.expand(reading, trail);
    (expansion.diagnostics.length > 0 ? this.faulty : this.sound).set(file, expansion);
    return expansion;
  }

  private include(
    written: string,
    given: JsonObject,
    at: Path,
    trail: string[],
    reporter: Reporter,
  ): (Expansion & { scope: Inclusion }) | undefined {
    const from = trail.at(-1) ?? '';
    const file = includedPath(from, written);
    const refuse = (message: string): undefined =>
      void reporter.atValue('invalid-include', [...at, 'include'], message);
    if (trail.includes(file))
      return refuse(`This include is a loop: ${[...trail.slice(trail.indexOf(file)), file].join(' → ')}.`);
    const reading = getOrCreate(this.readings, file, () => this.library.read(file));
    if (!reading) {
      const known = this.library.files.map((other) => posix.relative(posix.dirname(from), other));
      const sameName = known.find((other) => posix.basename(other) === posix.basename(file));
      return refuse(
        `There is no ${quote(file)} to include.${sameName ? ` Did you mean "${sameName}"?` : didYouMean(written, known) || ' It must be a *.steps.yaml or *.scenario.yaml file in the workspace.'}`,
      );
    }
    const expansion = this.expandOnce(reading, [...trail, file]);
    const error = [...reading.diagnostics, ...expansion.diagnostics].find(
      ({ severity }) => severity === 'error',
    );
    // Each file on the way would repeat that it is too deep, so only the first one says it.
    if (error && expansion.depth < MAX_INCLUDE_DEPTH)
      return refuse(`${file}:${error.line}:${error.column}: ${error.message}`);
    if (reading.scenario?.rows) return refuse(`${file} has rows, and so cannot be included.`);
    if (reading.scenario?.profile)
      return refuse(`${file} has a "profile", which only the scenario that is run can have.`);
    const defaults = reading.scenario?.variables ?? {};
    for (const name of Object.keys(given).filter((key) => !Object.hasOwn(defaults, key)))
      reporter.atKey(
        'unknown-variable',
        [...at, 'with', name],
        `${file} has no "${name}" under "variables".${didYouMean(name, Object.keys(defaults))}`,
      );
    return { ...expansion, scope: { file, defaults, given, by: { file: from, path: at } } };
  }
}

function profileFor(file: string, { data, ...start }: ProfileStart): ProfileStart {
  const isAbsolute = data !== undefined && (posix.isAbsolute(data) || win32.isAbsolute(data));
  return { ...start, data: data === undefined || isAbsolute ? data : includedPath(file, String(data)) };
}

/** `plans` is undefined after an error, and empty for shared steps. `diagnostics` are about includes only. */
export function expandScenario(
  file: string,
  reading: ScenarioReading,
  library: Library,
): { plans: Plan[] | undefined; diagnostics: Diagnostic[] } {
  const { scenario } = reading;
  if (!scenario) return { plans: undefined, diagnostics: [] };
  const { steps, stubs, drawPages, diagnostics } = new Expander(library).expand(reading, [file]);
  if (diagnostics.length > 0) return { plans: undefined, diagnostics };
  const { name, description = '', tags = [], timeoutMs, variables: defaults = {}, rows } = scenario;
  const plans = (isSharedSteps(file) ? [] : (rows ?? [{}])).map((cells, index): Plan => ({
    file,
    row: rows ? index + 1 : null,
    name: rows
      ? `${name} [${index + 1}: ${truncate(Object.values(cells).map(preview).join(', '), 60)}]`
      : name,
    description,
    tags,
    timeoutMs,
    drawPages: drawPages || undefined,
    defaults,
    cells,
    stubs: Object.fromEntries(
      stubs.flatMap((set) =>
        Object.entries(substitute(set.stubs ?? {}, variablesOf({ defaults, cells }, set.scopes))),
      ),
    ),
    profile:
      scenario.profile &&
      profileFor(file, substitute(scenario.profile, variablesOf({ defaults, cells }, []))),
    steps,
  }));
  return { plans, diagnostics };
}

/** The first plan of a scenario that no file holds. It is checked as a file's would be, and a mistake throws. */
export function planOfText(text: string): Plan {
  const file = 'unsaved.scenario.yaml';
  const reading = readScenario(file, text);
  const { plans, diagnostics } = expandScenario(file, reading, { files: [], read: () => undefined });
  if (plans?.[0]) return plans[0];
  throw new TypeError([...reading.diagnostics, ...diagnostics].map(({ message }) => message).join('\n'));
}
