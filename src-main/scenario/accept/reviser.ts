import { matches } from '../../automation/match.js';
import { BEGINNING } from '../../automation/observer.js';
import { Classifier } from '../../automation/variable-values/classifier.js';
import { controlsOf, viewLines, type ViewLine } from '../../automation/view-lines.js';
import { sameJson } from '../../common/json/same-json.js';
import { takeName } from '../../common/text/names.js';
import { laneOf, pathOf } from '../../framework/paths.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import {
  originsOf,
  variablesOf,
  type Origin,
  type Plan,
  type PlannedStep,
} from '../../scenario-format/plan.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { ANY, referencesIn, savingAs } from '../../scenario-format/variables.js';
import { expectedText } from '../../scenario-format/wildcards.js';
import { isAcceptable } from '../expectations/failures.js';
import { reviseText, type Revising } from '../expectations/revising/revise-text.js';
import type { WrongStep } from '../runner/run.js';
import { needs, withLabel, withVariable } from './later-steps.js';
import { isRelabelled } from './relabelling.js';
import { reviseExpectation } from './revise-expectation.js';

/** One round finds an instance, the next its values. A value that keeps changing would go on for ever. */
const MOST_ROUNDS = 4;
const CONTROLS = ['button', 'item', 'selected', 'input'];

/** What one run would have written at a place, which may be what is there. */
export interface ProposedEdit extends Origin {
  value: unknown;
  /** For a step: what it was. */
  before?: Step;
  changed: boolean;
}

export interface ReviserOptions {
  mode: Revising['mode'];
  workspace: string;
  /** Says whether the changes to a step are wanted. The default is that all are. */
  allows?(index: number, changes: string[], came: unknown[]): boolean;
}

export const originKey = ({ file, path }: Origin): string => JSON.stringify([file, ...path]);

/** Rewrites its own copy of a plan as that runs, so that the run goes on past each wrong value. */
export class Reviser {
  readonly plan: Plan;
  private readonly assigned = new Map<string, ProposedEdit>();
  private readonly rounds = new Map<number, number>();

  constructor(
    private readonly original: Plan,
    private readonly options: ReviserOptions,
  ) {
    const { steps, ...rest } = structuredClone(original);
    this.plan = { ...rest, steps: steps.map((planned) => ({ ...planned })) };
  }

  /** Returns whether it has changed anything. It changes all of a step's mismatched expectations, or none. */
  async revise(wrong: WrongStep): Promise<boolean> {
    const { index, mismatches, observer } = wrong;
    const { mode, workspace, allows = () => true } = this.options;
    const round = (this.rounds.get(index) ?? 0) + 1;
    this.rounds.set(index, round);
    const [planned, ...rest] = this.plan.steps.slice(index);
    if (!planned || round > MOST_ROUNDS) return false;

    let later = rest.map(({ step }) => step);
    const assignments = new Map<string, unknown>();
    const taken = new Set([
      ...wrong.variables.keys(),
      ...this.plan.steps.flatMap(({ step }) => savedBy(step)),
    ]);
    const revising: Revising = {
      mode,
      variables: wrong.variables,
      classifier: Classifier.of(await observer.eventsSince(BEGINNING), workspace),
      changes: [],
      isFree: (name) => this.freeOrigin(planned, index, name) !== undefined,
      assign: (name, value) => {
        assignments.set(name, value);
        revising.changes.push(JSON.stringify([name, value]));
      },
      wildcardFor: (old) => {
        if (!needs(later, old)) return ANY;
        const name = takeName('id', taken);
        later = later.map((step) => withVariable(step, old, name));
        return savingAs(name);
      },
    };

    const expectations = [...expectationsOf(planned.step)];
    const isRenamed = mode === 'loosen' && (await this.findInstances(expectations, wrong, revising));
    if (!isRenamed && !mismatches.every(isAcceptable)) return false;
    for (const one of isRenamed ? [] : mismatches) {
      const view = await observer.view(one.lane);
      const renamed = (before: ViewLine, after: ViewLine): void => {
        const label = expectedText(after.text, wrong.variables);
        const control = controlsOf(view).find((other) => matches(label, other.label));
        const isSame =
          mode === 'loosen' || (control && isRelabelled(before.text, { ...control, label: after.text }));
        if (CONTROLS.includes(before.kind) && isSame)
          later = later.map((step) => withLabel(step, one.lane, before.text, after.text));
      };
      const context = { lines: viewLines(view), renamed, revising };
      expectations[one.position] = reviseExpectation(expectations[one.position] ?? {}, one, context);
    }

    const step: Step = {
      ...planned.step,
      expect: Array.isArray(planned.step.expect) ? expectations : expectations[0],
    };
    const stillSaves = savedBy(planned.step).every((name) => savedBy(step).includes(name));
    if (!stillSaves || (sameJson(step, planned.step) && assignments.size === 0)) return false;
    const came = mismatches.map(({ actual }) => revising.classifier.withWildcards(actual));
    if (!allows(index, revising.changes, came)) return false;

    planned.step = JSON.parse(JSON.stringify(step)) as Step;
    rest.forEach((other, place) => {
      other.step = later[place] ?? other.step;
    });
    for (const [name, value] of assignments) this.assign(planned, index, name, value as Json);
    return true;
  }

  /** Of each step that it passed or changed, and each variable that those expect. */
  votes({ steps }: RunReport): ProposedEdit[] {
    const votes = this.plan.steps.flatMap(({ step, file, index, scopes }, place): ProposedEdit[] => {
      const before = this.original.steps[place]?.step;
      const changed = !sameJson(step, before);
      if (!changed && !['passed', 'skipped'].includes(steps[place]?.state ?? '')) return [];
      const variables = referencesIn(step.expect).flatMap((name) =>
        originsOf(this.plan, scopes, name)
          .filter((origin) => origin.whole && !this.assigned.has(originKey(origin)))
          .map((origin) => ({ ...origin, value: variablesOf(this.plan, scopes).get(name), changed: false })),
      );
      return [{ file, path: ['steps', index], value: step, before, changed }, ...variables];
    });
    return [...votes, ...this.assigned.values()];
  }

  /** Loosens the path of each instance that is absent to that of one which has come in its place. */
  private async findInstances(
    expectations: Expectation[],
    { lanes, action, observer }: WrongStep,
    revising: Revising,
  ): Promise<boolean> {
    const events = await observer.eventsSince(action.since);
    const others = [
      ...new Set(events.flatMap((event) => (event.kind === 'intent' ? [laneOf(event.path)] : []))),
    ].filter((lane) => lane !== action.lane && !lanes.includes(lane));
    let found = false;
    for (const [position, expectation] of expectations.entries()) {
      const names = expectation.instance?.split('/') ?? [];
      const heir = others.findIndex((lane) => pathOf(lane).length === names.length);
      if (heir < 0 || (await observer.instance(lanes[position] ?? ''))) continue;
      const came = others.splice(heir, 1).join().split('/');
      const instance = names.map((name, depth) => reviseText(name, came[depth] ?? '', revising)).join('/');
      expectations[position] = { ...expectation, instance };
      found = true;
    }
    return found;
  }

  /** Where a variable is written, if it may change: no action uses it, and no earlier step has relied on it. */
  private freeOrigin({ scopes }: PlannedStep, index: number, name: string): Origin | undefined {
    const [origin] = originsOf(this.plan, scopes, name);
    if (!origin?.whole) return undefined;
    const isBound = this.plan.steps.some(({ step, scopes: own }, place) =>
      referencesIn(place < index ? step : { ...step, expect: null }).some((used) =>
        originsOf(this.plan, own, used).some((other) => originKey(other) === originKey(origin)),
      ),
    );
    return isBound ? undefined : origin;
  }

  private assign(planned: PlannedStep, index: number, name: string, value: Json): void {
    const origin = this.freeOrigin(planned, index, name);
    if (!origin) return;
    const { file, path } = origin;
    const { scopes } = planned;
    let holder: object | undefined;
    if (path[0] === 'rows') holder = this.plan.cells;
    else if (path[0] === 'steps') holder = scopes.find(({ by }) => by.file === file)?.given;
    else holder = scopes.find((scope) => scope.file === file)?.defaults ?? this.plan.defaults;
    Object.assign(holder ?? {}, { [String(path.at(-1))]: value });
    this.assigned.set(originKey(origin), { file, path, value, changed: true });
  }
}
