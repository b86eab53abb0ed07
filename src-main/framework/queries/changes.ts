import { differencesBetween, type Difference } from '../../common/diff/value-diff.js';
import type { Change } from '../../protocol/schemas/stories.js';
import { own, type Intent, type Json } from '../../protocol/values.js';
import { abridgeIfAny } from '../event-kinds/previews.js';

const MAX_CHANGES = 30;

/** The first few differences, with large values cut to previews. */
export function toChanges(differences: Iterable<Difference>): Change[] {
  const brief = (value: unknown): Json | undefined => abridgeIfAny(value as Json | undefined);
  const changes: Change[] = [];
  for (const { path, before, after } of differences) {
    changes.push({ where: path.join('.'), before: brief(before), after: brief(after) });
    if (changes.length === MAX_CHANGES) break;
  }
  return changes;
}

function* differencesOfIntents(before: Intent, after: Intent): Generator<Difference> {
  const at = (where: string, a: unknown, b: unknown): Iterable<Difference> =>
    differencesBetween(a, b, undefined, [where]);
  yield* at('action', before.action, after.action);
  yield* at('handler', before.handler, after.handler);
  for (const name of Object.keys({ ...before.parameters, ...after.parameters })) {
    const a = own(before.parameters, name);
    const b = own(after.parameters, name);
    yield* at(name, a?.entity ?? a?.value, b?.entity ?? b?.value);
    if ((a && b) || (a ?? b)?.value === undefined) yield* at(`${name} (type)`, a?.type, b?.type);
  }
}

/** What differs between two intents, leaf by leaf. */
export function changesBetween(before: Intent, after: Intent): Change[] {
  return toChanges(differencesOfIntents(before, after));
}
