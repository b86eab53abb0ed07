import { takeName } from '../common/text/names.js';
import { typeIdentifier } from './typescript-text.js';

/** Gives out TypeScript names, each once. */
export class TypeNames {
  private readonly taken: Set<string>;

  constructor(reserved: string[]) {
    this.taken = new Set(reserved);
  }

  /**
   * Each type is named by as few of its last words as tell it from the rest. Neither of two namesakes
   * gets the short name, so adding a type never changes what a name means.
   */
  forTypes(types: string[]): Map<string, string> {
    const choices = new Map(types.map((type) => [type, choicesFor(type)]));
    const claims = new Map<string, number>();
    for (const name of [...choices.values()].flat()) claims.set(name, (claims.get(name) ?? 0) + 1);
    return new Map(
      [...choices].map(([type, names]) => [
        type,
        this.free(
          names.find((name) => claims.get(name) === 1 && !this.taken.has(name)) ?? typeIdentifier(type),
        ),
      ]),
    );
  }

  free(wanted: string): string {
    return takeName(wanted, this.taken, '_');
  }
}

/** Shortest first. A version, as in `shop.order.v2`, is no name by itself. */
function choicesFor(type: string): string[] {
  const words = type.split(/[./:#]/).filter(Boolean);
  const endings = words.flatMap((word, index) => (/^v?\d+$/i.test(word) ? [] : words.slice(index).join('.')));
  return [...new Set(endings.reverse().map(typeIdentifier))];
}
