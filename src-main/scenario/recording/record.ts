import { Document, isScalar, isSeq, visit } from 'yaml';
import { append } from '../../common/collections.js';
import { sameJson } from '../../common/same-json.js';
import type { ModuleIndex } from '../../framework/resolving/module-index.js';
import { thrownIn } from '../../framework/running/rejection.js';
import type { Stub } from '../../protocol/debugging.js';
import { StoryscopeError } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/events.js';
import type { Entity } from '../../protocol/values.js';
import { SCENARIO_VERSION, type Step } from '../reading/definition.js';
import { titleOf } from '../reading/steps.js';
import { escapeReferences, substitute } from '../reading/variables.js';
import { ActionReader } from './recorded-actions.js';
import { expectationsFrom, type Recording } from './recorded-expectations.js';
import { Volatility } from './volatility.js';

export interface RecordOptions {
  name: string;
  /** Actions before this event are kept only as set-up, with no expectations of their own. */
  from?: number;
  /** Actions after this event are left out. */
  to?: number;
  workspace: string;
  index: ModuleIndex;
}

/** Writes what a person did in a story as a scenario that expects what then happened. */
export function recordScenario(
  events: StoryEvent[],
  { name, from = 0, to = Infinity, workspace, index }: RecordOptions,
): { text: string; notes: string[] } {
  const reader = new ActionReader();
  const nameOf = (url: string): string | undefined => {
    if (index.get(url)) return index.nameOf(url);
    reader.notes.add(
      `${url} is not indexed in this workspace. The scenario does not name it, and fails where it is needed.`,
    );
    return undefined;
  };
  // The reader is an event ahead when a step is closed, and that event may have edited an entity.
  const entities = new Map<string, Entity>();
  const recording = { volatility: new Volatility(events, workspace), entities, nameOf };
  const steps: Step[] = [];
  let open: { step: Step; events: StoryEvent[] } | undefined;

  const close = (): void => {
    const [action] = open?.events ?? [];
    if (!open || !action) return;
    const { step } = open;
    const all = expectationsFrom(step, open.events, recording);
    const answered = open.events.some((event) => event.kind === 'result' && event.settles === action.seq);
    if ((action.kind === 'intent' || action.kind === 'tap') && !answered) step.wait = false;
    // Set-up still has to wait for what it starts, and to allow for what failed.
    const waits = all.flatMap(({ instance, outcome, fails }) =>
      (instance && outcome) || fails ? [{ instance, outcome, fails }] : [],
    );
    const isSetUp = (open.events.at(-1)?.seq ?? 0) < from;
    const kept = isSetUp ? waits : all;
    if (isSetUp) step.title = `Set up: ${escapeReferences(titleOf(substitute(step, new Map())))}`;
    if (kept.length > 0) step.expect = kept.length === 1 ? kept[0] : kept;
  };

  for (const event of events) {
    const caused = reader.read(event);
    const step = caused.at(-1);
    // A replacement or removal ends the old process just before its own event; that ending belongs to it.
    const isPrelude =
      event.kind === 'instance' && ['replaced', 'restarted', 'removed'].includes(event.reason ?? '');
    if (!step) {
      if (!isPrelude) open?.events.push(event);
      if (event.kind === 'entity') entities.set(event.reference, event);
      continue;
    }
    if (event.seq > to) break;
    close();
    if (event.kind === 'entity') entities.set(event.reference, event);
    steps.push(...caused);
    open = { step, events: [event] };
  }
  close();
  if (steps.length === 0)
    throw new StoryscopeError(
      'INVALID_COMMAND',
      'There is nothing to record: nobody did anything in that part of the story.',
    );
  const stubs = stubsOf(events, nameOf, reader.notes);
  return { text: toYaml({ version: SCENARIO_VERSION, name, stubs, steps }), notes: [...reader.notes] };
}

/** Each module that was stubbed, with the answer that its stub gave. */
function stubsOf(
  events: StoryEvent[],
  nameOf: Recording['nameOf'],
  notes: Set<string>,
): Record<string, Stub> | undefined {
  const deliveries = new Map(
    events.flatMap((event) =>
      event.kind === 'intent' || event.kind === 'redelivery' ? [[event.seq, event] as const] : [],
    ),
  );
  const answers = new Map<string, (Stub | null)[]>();
  for (const event of events) {
    const delivery = event.kind === 'result' ? deliveries.get(event.settles) : undefined;
    if (event.kind !== 'result' || !delivery || event.error?.status === 'MODULE_EXITED') continue;
    const answer = event.error
      ? { error: thrownIn(event.path, event.error) ?? event.error.message }
      : { result: event.result };
    append(answers, delivery.url, delivery.runner === 'stub' ? answer : null);
  }
  const stubs = [...answers].flatMap(([url, given]) => {
    const stub = given.find((answer) => answer !== null);
    const name = stub && nameOf(url);
    if (!stub || !name) return [];
    if (given.some((answer) => !sameJson(answer, stub)))
      notes.add(
        `${name} was stubbed for part of the story, or its stub changed. A scenario has one stub throughout, so it may need editing.`,
      );
    return [[name, escapeReferences(stub)] as const];
  });
  return stubs.length > 0 ? Object.fromEntries(stubs) : undefined;
}

/** Short collections of plain values go on one line, and a blank line parts the steps. */
export function toYaml(scenario: object): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  const list = document.get('steps');
  const steps = new Set(isSeq(list) ? list.items : []);
  visit(document, {
    Scalar(_role, scalar) {
      // Unquoted, the reader would take these for a slip.
      if (typeof scalar.value === 'string' && /^[“„‘]/.test(scalar.value)) scalar.type = 'QUOTE_DOUBLE';
    },
    Map(position, map) {
      map.spaceBefore = steps.has(map) && position !== 0;
      map.flow =
        !steps.has(map) &&
        map !== document.contents &&
        map.items.every(({ value }) => isScalar(value)) &&
        JSON.stringify(map.toJSON()).length < 80;
    },
  });
  return document.toString({ lineWidth: 0 });
}
