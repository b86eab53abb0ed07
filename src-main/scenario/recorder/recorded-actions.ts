import { nameControl, type Naming } from '../../automation/name-control.js';
import { controlsOf } from '../../automation/view-lines.js';
import { getAt, parsePointer } from '../../common/json/json-pointer.js';
import { takeName } from '../../common/text/names.js';
import { laneOf } from '../../framework/paths.js';
import type { EventOf, StoryEvent } from '../../protocol/schemas/events.js';
import type { Entity, LinkContent, View } from '../../protocol/values.js';
import type { Step } from '../../scenario-format/definition.js';
import { escapeReferences } from '../../scenario-format/variables.js';
import { type Origins } from './generated-values.js';

/** Follows a story's events, and turns those that a person caused into steps. */
export class ActionReader {
  private readonly entities = new Map<string, Entity>();
  private readonly views = new Map<string, View>();
  /** For each entity, a link that held it last. */
  private readonly holders = new Map<string, { of: string; name: string; own?: boolean }>();
  /** The entities that steps have created, with their variables. */
  private readonly variables = new Map<string, string>();
  /** The host has closed, and no instance has been started since. */
  private closing = false;

  constructor(private readonly origins: Origins) {}

  /** The steps so far are not being recorded, so only the entities that the scenario has made have variables. */
  startHere(): void {
    this.variables.clear();
    for (const [name, value] of this.origins.known)
      if (typeof value === 'string') this.variables.set(value, name);
  }

  /** The steps that would cause this event; none if a module or the framework did. */
  read(event: StoryEvent): Step[] {
    const steps = this.stepsFor(event);
    if (event.kind === 'view') this.views.set(laneOf(event.path), event.view);
    if (event.kind === 'entity') this.entities.set(event.reference, event);
    if (event.kind === 'link')
      this.noteHolder(event.content, {
        of: laneOf(event.path),
        name: event.name,
        own: event.own || undefined,
      });
    if (event.kind === 'intent') {
      for (const [name, parameter] of Object.entries(event.intent.parameters ?? {}))
        this.noteHolder(parameter, { of: laneOf(event.path), name });
    }
    if (event.kind === 'instance' && event.reason === 'host-closed') this.closing = true;
    if (event.kind === 'intent' || event.kind === 'redelivery') this.closing = false;
    return steps;
  }

  private stepsFor(event: StoryEvent): Step[] {
    const lane = 'path' in event ? escapeReferences(laneOf(event.path)) : '';
    const byConsole =
      ('from' in event && event.from.length === 0) || ('byConsole' in event && event.byConsole === true);
    switch (event.kind) {
      case 'intent':
      case 'rejected':
        return byConsole ? this.add(event) : [];
      case 'tap':
        return [this.tap(event, lane)];
      case 'link':
        return byConsole ? this.setLink(event, lane) : [];
      case 'entity':
        return event.edited ? this.editEntity(event) : [];
      case 'removed':
        return byConsole ? [{ remove: lane }] : [];
      case 'story':
        return [{ story: event.state === 'stopped' ? 'stop' : 'resume' }];
      case 'redelivery':
        return event.why === 'resumed' ? [] : [{ restart: lane }];
      case 'released':
        if (event.edited)
          this.origins.notes.add(
            'An intent was edited at a breakpoint. A replay sends it as it first was, so what followed may differ.',
          );
        return [];
      case 'instance':
        if (event.reason === 'host-closed') return this.closing ? [] : [{ story: 'stop' }];
        if (
          event.reason === 'failed' &&
          (byConsole || (event.cause === undefined && event.error?.message.includes('was killed by')))
        )
          return [{ crash: lane }];
        return byConsole ? [{ stop: lane }] : [];
      default:
        return [];
    }
  }

  private add({ path, from, intent, ...event }: EventOf<'intent' | 'rejected'>): Step[] {
    const steps: Step[] = [];
    const { action, handler } = escapeReferences({ action: intent.action, handler: intent.handler });
    const { parameters } = intent;
    const given = Object.entries(parameters ?? {}).map(
      ([name, parameter]) =>
        [
          name,
          parameter.entity
            ? { entity: this.variableFor(parameter.entity, steps) }
            : escapeReferences(parameter),
        ] as const,
    );
    const where = escapeReferences({
      name: path.at(-1) ?? '',
      as: from.length > 0 ? laneOf(from) : undefined,
    });
    return [
      ...steps,
      {
        add: {
          ...where,
          action,
          handler,
          parameters: parameters && Object.fromEntries(given),
          surface: 'surface' in event ? event.surface : undefined,
        },
      },
    ];
  }

  private tap({ path, id, value, typed, page, pageValue }: EventOf<'tap'>, lane: string): Step {
    if (page !== undefined)
      return { tap: { in: lane, ...escapeReferences({ page, on: id, value: pageValue }) } };
    const controls = controlsOf(this.views.get(laneOf(path)) ?? []).filter(
      ({ kind }) => (kind === 'input') === typed,
    );
    const control = controls.find(({ tap }) => tap.id === id && (typed || tap.value === value));
    const { name, list, nth } = escapeReferences<Naming>(
      control ? nameControl(control, controls, this.origins.volatility) : { name: id },
    );
    return typed
      ? { type: { in: lane, into: name, nth, text: escapeReferences(value ?? '') } }
      : { tap: { in: lane, on: name, list, nth } };
  }

  private setLink({ name, own, pointer, content }: EventOf<'link'>, lane: string): Step[] {
    const steps: Step[] = [];
    const appended = pointer.endsWith('/-')
      ? getAt(content.value, parsePointer(pointer.slice(0, -2)))
      : undefined;
    // An erased list item leaves the next in its place, so only the whole value says what happened.
    const change = Array.isArray(appended)
      ? { pointer, value: appended.at(-1) }
      : { type: content.type, value: content.value };
    const written =
      content.entity === undefined
        ? escapeReferences(change)
        : { entity: this.variableFor(content.entity, steps) };
    return [
      ...steps,
      { setLink: { of: lane, name: escapeReferences(name), own: own || undefined, ...written } },
    ];
  }

  private editEntity({ reference, data }: EventOf<'entity'>): Step[] {
    const holder = this.holders.get(reference);
    if (holder) return [{ setLink: escapeReferences({ ...holder, entityData: data }) }];
    this.variables.delete(reference);
    return [];
  }

  /** References differ on every run, so a step creates the entity anew and a variable stands for it. */
  private variableFor(reference: string, steps: Step[]): string {
    const entity = this.entities.get(reference);
    if (!entity) return escapeReferences(reference);
    if (!this.variables.has(reference)) {
      const name = takeName(`entity${reference.slice(reference.lastIndexOf('.') + 1)}`, this.origins.taken);
      this.variables.set(reference, name);
      steps.push({
        entity: {
          name,
          ...escapeReferences({
            type: entity.types.length === 1 ? (entity.types[0] ?? '') : entity.types,
            data: entity.data,
          }),
        },
      });
    }
    return `\${${this.variables.get(reference)}}`;
  }

  private noteHolder({ entity }: LinkContent, link: { of: string; name: string; own?: boolean }): void {
    if (entity !== undefined) this.holders.set(entity, link);
  }
}
