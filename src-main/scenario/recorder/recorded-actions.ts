import { StoryHistory } from '../../automation/history.js';
import { nameControl, type Naming } from '../../automation/name-control.js';
import { ACTION_VERBS, STEP_KINDS } from '../../automation/steps/index.js';
import type { RecordingContext } from '../../automation/steps/kind.js';
import { controlsOf, findControls, pagesOf } from '../../automation/view-lines.js';
import { takeName } from '../../common/text/names.js';
import { quote } from '../../common/text/words.js';
import { laneOf, laneOfEvent } from '../../framework/paths.js';
import { isLaunch } from '../../framework/state/launches.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { Entity, View } from '../../protocol/values.js';
import type { Step } from '../../scenario-format/definition.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import { type Origins } from './generated-values.js';
import { RecordedPages } from './recorded-pages.js';

interface Holder {
  of: string;
  name: string;
  own?: boolean;
}

const keyOf = ({ of, name, own }: Holder): string => JSON.stringify([of, name, own]);

/** Follows a story's events, and turns those that a person caused into steps. */
export class ActionReader {
  readonly history = new StoryHistory();
  readonly entities = new Map<string, Entity>();
  readonly views = new Map<string, View>();
  /** Undefined if a replay will not draw them. */
  readonly pages: RecordedPages | undefined;
  /** For each entity, a link that held it last. */
  private readonly holders = new Map<string, Holder>();
  /** For each link, the entity that it holds now. */
  private readonly held = new Map<string, string | undefined>();
  /** The entities that steps have created, with their variables. */
  private readonly variables = new Map<string, string>();
  /** The host has closed, and no instance has been started since. */
  private closing = false;

  constructor(
    private readonly origins: Origins,
    drawsPages: boolean,
  ) {
    this.pages = drawsPages ? new RecordedPages(this.views, origins.notes) : undefined;
  }

  /** The steps so far are not being recorded, so only the entities that the scenario has made have variables. */
  startHere(): void {
    this.variables.clear();
    // The scenario has the sizes so far.
    this.pages?.takeSizes();
    for (const [name, value] of this.origins.known)
      if (typeof value === 'string') this.variables.set(value, name);
  }

  /** Takes in an event, after `stepsFor`. */
  follow(event: StoryEvent): void {
    this.history.append(event);
    this.pages?.follow(event);
    if (isLaunch(event)) this.views.delete(laneOfEvent(event) ?? '');
    if (event.kind === 'view') this.views.set(laneOf(event.path), event.view);
    if (event.kind === 'entity') this.entities.set(event.reference, event);
    if (event.kind === 'link')
      this.hold(
        { of: laneOf(event.path), name: event.name, own: event.own || undefined },
        event.content.entity,
      );
    if (event.kind === 'intent') {
      for (const [name, { entity }] of Object.entries(event.intent.parameters ?? {}))
        this.hold({ of: laneOf(event.path), name }, entity);
    }
    if (event.kind === 'instance' && event.reason === 'host-closed') this.closing = true;
    if (event.kind === 'intent' || event.kind === 'redelivery') this.closing = false;
  }

  /** The steps that would cause this event; none if a module or the framework did. */
  stepsFor(event: StoryEvent): Step[] {
    const steps: Step[] = [];
    const context: RecordingContext = {
      lane: escapeReferences(laneOfEvent(event) ?? ''),
      byConsole:
        ('from' in event && event.from.length === 0) || ('byConsole' in event && event.byConsole === true),
      isClosed: this.closing,
      nameControl: (tap) => escapeReferences(this.nameControl(tap)),
      drawsPages: this.pages !== undefined,
      isClearWithoutPage: (gesture) => this.isClearWithoutPage(gesture),
      variableFor: (reference) => this.variableFor(reference, steps),
      holderOf: (reference) => this.holders.get(reference),
    };
    for (const verb of ACTION_VERBS) {
      const given = STEP_KINDS[verb].record(event, context);
      if (given !== undefined) steps.push({ [verb]: given });
    }
    if (event.kind === 'entity' && event.edited && steps.length === 0) {
      // No link can carry this edit, so the entity is created again when it is next used.
      this.variables.delete(event.reference);
      if (event.origin)
        this.origins.notes.add(
          'Another story or a console changed an entity that this story uses, and no link holds it. A replay cannot repeat that, so it may differ. Record it again in a fresh profile.',
        );
    }
    if (this.pages && steps.length > 0) this.noteFallback(event);
    if (event.kind === 'released' && event.edited)
      this.origins.notes.add(
        'An intent was edited at a breakpoint. A replay sends it as it first was, so what followed may differ.',
      );
    return steps;
  }

  noteLoneDialog({ path, text = '' }: EventOf<'gesture'>): void {
    this.origins.notes.add(
      `The page of ${quote(laneOf(path))} asked ${quote(text)}, and not because of a click or a key in it. A replay cancels that dialog.`,
    );
  }

  private noteFallback(event: StoryEvent): void {
    const { notes } = this.origins;
    const page = `The page of ${quote(laneOfEvent(event) ?? '')}`;
    if (event.kind === 'tap' && event.page !== undefined)
      notes.add(
        `${page} tapped ${quote(event.id)} after something that no step can do, such as a drag or a click on a canvas. A replay sends that tap itself, and so does not test that part of the page.`,
      );
    if (event.kind === 'gesture' && event.control?.isUnnamed)
      notes.add(
        `${page} has a control with no name, so a step finds it as ${quote(event.control.label)}, by its place. Give it a label or an aria-label.`,
      );
  }

  private isClearWithoutPage({ path, control }: EventOf<'gesture'>): boolean {
    const view = this.views.get(laneOf(path)) ?? [];
    return (
      pagesOf(view).length === 1 && (!control || findControls(controlsOf(view), control.label).length === 0)
    );
  }

  private hold(holder: Holder, reference: string | undefined): void {
    const before = this.held.get(keyOf(holder)) ?? '';
    const last = this.holders.get(before);
    if (last && keyOf(last) === keyOf(holder)) this.holders.delete(before);
    this.held.set(keyOf(holder), reference);
    if (reference !== undefined) this.holders.set(reference, holder);
  }

  private nameControl({ path, id, value, typed }: EventOf<'tap'>): Naming {
    const controls = controlsOf(this.views.get(laneOf(path)) ?? []).filter(
      ({ kind }) => (kind === 'input') === typed,
    );
    const control = controls.find(({ tap }) => tap.id === id && (typed || tap.value === value));
    return control ? nameControl(control, controls, this.origins.classifier) : { name: id };
  }

  /** References differ on every run, so a step creates the entity anew and a variable stands for it. */
  private variableFor(reference: string, steps: Step[]): string {
    const entity = this.entities.get(reference);
    if (!entity) return escapeReferences(reference);
    if (!this.variables.has(reference)) {
      const name = takeName(`entity${reference.slice(reference.lastIndexOf('.') + 1)}`, this.origins.taken);
      this.variables.set(reference, name);
      const type = entity.types.length === 1 ? (entity.types[0] ?? '') : entity.types;
      steps.push({ entity: { name, ...escapeReferences({ type, data: entity.data }) } });
    }
    return `\${${this.variables.get(reference)}}`;
  }
}
