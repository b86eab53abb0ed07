import type { Change } from '../../protocol/stories.js';
import { own, type Intent, type Json, type JsonObject } from '../../protocol/values.js';
import { abridgeValue } from './abridge.js';

const MAX_CHANGES = 30;

/** What differs between two intents, leaf by leaf. */
export function changesBetween(before: Intent, after: Intent): Change[] {
  const changes: Change[] = [];
  const compare = (where: string, a: Json | undefined, b: Json | undefined): void => {
    if (a === b || changes.length >= MAX_CHANGES) return;
    if (typeof a === 'object' && a && typeof b === 'object' && b && Array.isArray(a) === Array.isArray(b)) {
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)])) {
        compare(`${where}.${key}`, own(a as JsonObject, key), own(b as JsonObject, key));
      }
      return;
    }
    changes.push({
      where,
      before: a === undefined ? a : abridgeValue(a),
      after: b === undefined ? b : abridgeValue(b),
    });
  };

  compare('action', before.action, after.action);
  compare('handler', before.handler, after.handler);
  for (const name of new Set([
    ...Object.keys(before.parameters ?? {}),
    ...Object.keys(after.parameters ?? {}),
  ])) {
    const a = own(before.parameters, name);
    const b = own(after.parameters, name);
    compare(name, a?.entity ?? a?.value, b?.entity ?? b?.value);
    if ((a && b) || (a ?? b)?.value === undefined) compare(`${name} (type)`, a?.type, b?.type);
  }
  return changes;
}
