import { takeName } from '../common/text/names.js';
import { typeIdentifier } from './typescript-text.js';

/**
 * Gives each type a TypeScript name, and adds that to `taken`. The name has as few of the type's last words
 * as make it unique. If two types share a short name, neither gets it, so a new type never takes over a name.
 */
export function nameTypes(types: string[], taken: Set<string>): Map<string, string> {
  const uses = new Map<string, number>();
  for (const name of types.flatMap(choicesFor)) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = new Map<string, string>();
  for (const type of types) {
    const unique = choicesFor(type).find((name) => uses.get(name) === 1 && !taken.has(name));
    names.set(type, takeName(unique ?? typeIdentifier(type), taken, '_'));
  }
  return names;
}

/** Shortest first. A version, as in `shop.order.v2`, is no name by itself. */
function choicesFor(type: string): string[] {
  const words = type.split(/[./:#]/).filter(Boolean);
  const endings = words.flatMap((word, index) => (/^v?\d+$/i.test(word) ? [] : words.slice(index).join('.')));
  return [...new Set(endings.reverse().map(typeIdentifier))];
}
