import { matches } from '../../automation/match.js';
import { Classifier, factsOfStory } from '../../automation/variable-values/classifier.js';
import type { ViewLine } from '../../automation/same-content.js';
import { controlsOf, viewLines } from '../../automation/view-lines.js';
import { append } from '../../common/collections.js';
import { sameJson } from '../../common/json/same-json.js';
import { takeName } from '../../common/text/names.js';
import { quote } from '../../common/text/words.js';
import { laneOf, pathOf } from '../../framework/paths.js';
import type { RunReport } from '../../protocol/schemas/scenarios.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import {
  originsOf,
  parametersOf,
  variablesOf,
  type Origin,
  type Plan,
  type PlannedStep,
} from '../../scenario-format/plan.js';
import { expectationsOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import { ANY, referencesIn, savingAs } from '../../scenario-format/variables.js';
import { expectedText, type Variables } from '../../scenario-format/wildcards.js';
import { whyNotRevisable } from '../expectations/failures.js';
import { ActualValues, type Sighting } from '../expectations/revising/actual-values.js';
import { reviseText, type Revising } from '../expectations/revising/revise-text.js';
import { noteOfNearTimes, noteOfVaryingKeys } from '../recorder/likely-values.js';
import type { StepReviser, WrongStep } from '../runner/run.js';
import { FreeVariables, originKey } from './free-variables.js';
import { needs, withLabel, withVariable } from './later-steps.js';
import { Wait, type Experience } from './patience.js';
import { isRelabelled } from './relabelling.js';
import { reviseExpectation } from './revise-expectation.js';

/** One round finds an instance, the next its values. A value that keeps changing would go on for ever. */
const MOST_ROUNDS = 4;
/** The expectations whose values are data, and not lines of text. */
const DATA = ['result', 'links', 'ownLinks', 'pages'];
const CONTROLS = ['button', 'item', 'selected', 'input', 'link', 'checked', 'unchecked', 'disabled'];
const PAGE_CONTROL = { kind: 'button', id: '' } as const;

/** What one run would have written at a place, which may be what is there. */
export interface ProposedEdit extends Origin {
  value: unknown;
  /** For a step: what it was, and the variables that it ran with. */
  before?: Step;
  variables?: Variables;
  changed: boolean;
  /** What a person should check about the change. */
  notes?: string[];
}

export interface ReviserOptions {
  mode: Revising['mode'];
  workspace: string;
  experience: Experience;
  /** Says whether the changes to a step are wanted. The default is that all are. */
  allows?(index: number, changes: string[], came: unknown[]): boolean;
}

/** The changes that would make a wrong step right. Nothing has been changed yet. */
interface Draft {
  step: Step;
  /** What follows for the steps after it. */
  sequels: ((later: Step) => Step)[];
  assignments: Map<string, unknown>;
  changes: string[];
  /** The actual value of each mismatch, with wildcards for what varies. */
  came: unknown[];
  /** What this run has in each wrong place. */
  seen: Map<string, Sighting>;
  notes: string[];
  /** Why the step cannot be made right, if so. */
  refusal: string | undefined;
}

/** In a view, only the items of a list are taken for shuffled. */
function compareOrderOfItems(actuals: ActualValues, lines: ViewLine[], { value, variables }: Sighting): void {
  if (!Array.isArray(value) || value.length !== lines.length) return;
  let start = 0;
  for (let end = 0; end <= lines.length; end++) {
    if (lines[end]?.kind === 'item') continue;
    const items = lines.slice(start, end).map(({ text }) => text);
    actuals.compareOrder(items, { value: value.slice(start, end), variables });
    start = end + 1;
  }
}

const noteOfGuess = (text: string): string =>
  `A wildcard stays in the place of ${quote(text)}, although that was the same in each run.`;

/** Rewrites its own copy of a plan as that runs, so that the run goes on past each wrong value. */
export class Reviser implements StepReviser {
  readonly plan: Plan;
  /** What this run and the earlier ones had, by the step and the part of its expectations. */
  readonly sightings: Map<string, Sighting[]>;
  /** For each change, the first step that needed it. */
  readonly firstSteps = new Map<string, number>();
  /** Why the run's last wrong step was left as it is. It is null if `allows` said no. */
  refusal: string | null | undefined;
  private readonly free: FreeVariables;
  private readonly assigned = new Map<string, ProposedEdit>();
  private readonly notes = new Map<number, string[]>();
  private readonly rounds = new Map<number, number>();
  private wait: { index: number; wait: Wait } | undefined;
  private classifier: Classifier | undefined;
  private classifiedUntil = 0;

  constructor(
    private readonly original: Plan,
    private readonly options: ReviserOptions,
    private readonly earlier = new Map<string, Sighting[]>(),
  ) {
    const { steps, ...rest } = structuredClone(original);
    this.plan = { ...rest, steps: steps.map((planned) => ({ ...planned })) };
    this.free = new FreeVariables(this.plan);
    this.sightings = new Map([...earlier].map(([place, sightings]) => [place, [...sightings]]));
  }

  async isLasting(wrong: WrongStep): Promise<boolean> {
    const planned = this.plan.steps[wrong.index];
    // A step's own timeout is for something from outside, and is waited out in full.
    if (!planned || planned.step.timeoutMs !== undefined) return false;
    return this.waitOf(wrong).isOver(wrong, async () => {
      const { changes, refusal } = await this.draft(wrong, planned);
      return refusal === undefined ? changes : undefined;
    });
  }

  /** It changes all of a step's mismatched expectations, or none. */
  async revise(wrong: WrongStep): Promise<boolean> {
    const { index } = wrong;
    const planned = this.plan.steps[index];
    if (!planned) return false;
    const { step, sequels, assignments, changes, came, seen, notes, refusal } = await this.draft(
      wrong,
      planned,
    );
    await this.waitOf(wrong).end(wrong, changes);
    this.wait = undefined;
    for (const [place, sighting] of seen) append(this.sightings, place, sighting);
    for (const change of changes.filter((one) => !this.firstSteps.has(one)))
      this.firstSteps.set(change, index);
    this.rounds.set(index, (this.rounds.get(index) ?? 0) + 1);
    this.refusal = refusal ?? (this.options.allows?.(index, changes, came) === false ? null : undefined);
    if (this.refusal !== undefined) return false;

    for (const note of notes) append(this.notes, index, note);
    planned.step = JSON.parse(JSON.stringify(step)) as Step;
    for (const sequel of sequels)
      for (const later of this.plan.steps.slice(index + 1)) later.step = sequel(later.step);
    for (const [name, value] of assignments) {
      const origin = this.free.originOf(name, planned.scopes, index);
      if (!origin) continue;
      this.free.assign(origin, planned.scopes, value as Json);
      this.assigned.set(originKey(origin), {
        file: origin.file,
        path: origin.path,
        value,
        changed: true,
        notes: sameJson(step, this.original.steps[index]?.step) ? notes : [],
      });
    }
    return true;
  }

  /** Whether another run has made the same of the steps up to `last`, and of the variables that they expect. */
  agreesWith(other: Reviser, last: number): boolean {
    const outcomeOf = ({ plan }: Reviser): unknown =>
      plan.steps.slice(0, last + 1).map(({ step, scopes }) => {
        const variables = variablesOf(plan, scopes);
        return [step, referencesIn(step.expect).map((name) => variables.get(name) ?? null)];
      });
    return sameJson(outcomeOf(this), outcomeOf(other));
  }

  /** Takes the notes of a replay that has agreed with this run, since that replay knows more. */
  takeNotesOf(replay: Reviser): void {
    for (const [index, notes] of replay.notes) this.notes.set(index, notes);
  }

  /** The indexes of the steps that were wrong in this run. */
  get wrongSteps(): number[] {
    return [...this.rounds.keys()];
  }

  /** Of each step that it passed or changed, and each variable that those expect. */
  votes({ steps }: RunReport): ProposedEdit[] {
    const votes = this.plan.steps.flatMap(({ step, file, index, scopes }, place): ProposedEdit[] => {
      const before = this.original.steps[place]?.step;
      const changed = !sameJson(step, before);
      if (!changed && !['passed', 'skipped'].includes(steps[place]?.state ?? '')) return [];
      const variables = variablesOf(this.plan, scopes);
      const kept = referencesIn(step.expect).flatMap((name) =>
        originsOf(this.plan, scopes, name)
          .filter((origin) => origin.whole && !this.assigned.has(originKey(origin)))
          .map((origin) => ({ ...origin, value: variables.get(name), changed: false })),
      );
      const notes = this.notes.get(place);
      return [{ file, path: ['steps', index], value: step, before, variables, changed, notes }, ...kept];
    });
    return [...votes, ...this.assigned.values()];
  }

  private waitOf({ index }: WrongStep): Wait {
    if (this.wait?.index !== index) this.wait = { index, wait: new Wait(this.options.experience) };
    return this.wait.wait;
  }

  private async draft(wrong: WrongStep, planned: PlannedStep): Promise<Draft> {
    const { index, mismatches, observer, variables } = wrong;
    const { mode } = this.options;
    const sequels: Draft['sequels'] = [];
    const assignments = new Map<string, unknown>();
    const revising = await this.revising(wrong, planned, { sequels, assignments });
    const { actuals, changes, refusals } = revising;
    const seen = new Map<string, Sighting>();
    const expectations = [...expectationsOf(planned.step)];
    const isRenamed = mode === 'loosen' && (await this.findInstances(expectations, wrong, revising));
    const rule = isRenamed ? undefined : mismatches.map(whyNotRevisable).find(Boolean);

    for (const one of isRenamed || rule ? [] : mismatches) {
      const view = await observer.view(one.lane);
      const lines = viewLines(view);
      const [kind, part] = one.key ?? [];
      // The texts of one expectation are all looked for in the same lines.
      const place = JSON.stringify([index, one.position, kind, typeof part === 'string' ? part : null]);
      const value = kind === 'view' ? lines.map(({ text }) => text) : one.actual;
      seen.set(place, { value, variables });
      for (const sighting of this.earlier.get(place) ?? []) {
        actuals.compare(value, sighting);
        if (kind === 'view') compareOrderOfItems(actuals, lines, sighting);
        else if (Array.isArray(value) && DATA.includes(String(kind))) actuals.compareOrder(value, sighting);
      }

      const renamed = (before: ViewLine, after: ViewLine): void => {
        if (!CONTROLS.includes(before.kind) || before.text === after.text) return;
        const label = expectedText(after.text, variables);
        const inPage = lines.some((line) => line.inPage && matches(label, line.text));
        const control = inPage ? PAGE_CONTROL : controlsOf(view).find((other) => matches(label, other.label));
        if (mode === 'loosen' || (control && isRelabelled(before.text, { ...control, label: after.text })))
          sequels.push((later) => withLabel(later, one.lane, before.text, after.text));
      };
      expectations[one.position] = reviseExpectation(expectations[one.position] ?? {}, one, {
        lines,
        renamed,
        revising,
      });
    }

    const step: Step = {
      ...planned.step,
      expect: Array.isArray(planned.step.expect) ? expectations : expectations[0],
    };
    const lost = savedBy(planned.step).find((name) => !savedBy(step).includes(name));
    let refusal = rule;
    if (lost !== undefined) refusal ??= `nothing is left to save as ${quote(lost)}`;
    if (sameJson(step, planned.step) && assignments.size === 0)
      refusal ??= refusals[0] ?? 'nothing that came is like what it expects';
    if ((this.rounds.get(index) ?? 0) >= MOST_ROUNDS) refusal ??= 'its values keep changing';
    const isReplayed = [...seen.keys()].some((place) => this.earlier.has(place));
    const notes = [
      // Until a replay, nothing is known to be steady.
      ...(isReplayed ? revising.guesses.map(noteOfGuess) : []),
      ...noteOfVaryingKeys([...actuals.omittedKeys]),
      ...noteOfNearTimes(this.newNearTimes(planned.step.expect, [step.expect, ...assignments.values()])),
    ];
    const came = mismatches.map(({ actual }) => actuals.asValue(actual));
    return { step, sequels, assignments, changes, came, seen, notes, refusal };
  }

  private newNearTimes(before: unknown, after: unknown): string[] {
    const old = this.classifier?.nearTimesIn(before) ?? [];
    return this.classifier?.nearTimesIn(after).filter((time) => !old.includes(time)) ?? [];
  }

  private async revising(
    { index, observer, variables }: WrongStep,
    { scopes, step: { expect: expected } }: PlannedStep,
    { sequels, assignments }: Pick<Draft, 'sequels' | 'assignments'>,
  ): Promise<Revising> {
    const { mode, workspace } = this.options;
    const events = (await observer.history()).since(this.classifiedUntil);
    if (!this.classifier) this.classifier = Classifier.of(events, workspace);
    else if (events.length > 0) this.classifier.add(factsOfStory(events));
    this.classifiedUntil = events.at(-1)?.seq ?? this.classifiedUntil;
    const isFree = (name: string): boolean => this.free.originOf(name, scopes, index) !== undefined;
    const parameters =
      mode === 'accept' ? [...parametersOf(this.plan, scopes)].filter(([name]) => !isFree(name)) : [];
    const changes: string[] = [];
    let taken: Set<string> | undefined;
    return {
      mode,
      variables,
      actuals: new ActualValues({
        classifier: this.classifier,
        variables,
        parameters: new Map(parameters),
        expected,
      }),
      changes,
      refusals: [],
      guesses: [],
      isFree,
      assign(name, value) {
        assignments.set(name, value);
        changes.push(JSON.stringify([name, value]));
      },
      wildcardFor: (old) => {
        const later = this.plan.steps
          .slice(index + 1)
          .map(({ step }) => sequels.reduce((one, sequel) => sequel(one), step));
        if (!needs(later, old)) return ANY;
        taken ??= new Set([...variables.keys(), ...this.plan.steps.flatMap(({ step }) => savedBy(step))]);
        const name = takeName('id', taken);
        sequels.push((step) => withVariable(step, old, name));
        return savingAs(name);
      },
    };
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
}
