// Makes recorded steps replay although ids and times differ: a wildcard where one comes, a variable where it is sent back.
import type { Classifier, ClassifiedText } from '../../automation/variable-values/classifier.js';
import { takeName } from '../../common/text/names.js';
import { quote } from '../../common/text/words.js';
import type { Json } from '../../protocol/values.js';
import type { Expectation, Step } from '../../scenario-format/definition.js';
import { expectationsOf, isNamingKey } from '../../scenario-format/steps.js';
import { ANY, mapStrings, REFERENCE, savingAs, spell, wildcardOf } from '../../scenario-format/variables.js';

export interface Origins {
  classifier: Classifier;
  /** Variables that earlier steps have saved already. */
  known: ReadonlyMap<string, Json>;
  /** Every name that is in use. */
  taken: Set<string>;

  notes: Set<string>;
}

export class GeneratedValues {
  /** For each generated value that has been expected, the variable that could save it. */
  private readonly names = new Map<string, string>();
  private readonly used = new Set<string>();

  constructor(private readonly origins: Origins) {
    for (const [name, value] of origins.known) this.names.set(spell(value), name);
  }

  /** Rewrites the steps, in which values are still as they were. Only what is used later is saved. */
  generalise(steps: Step[]): Step[] {
    const saving = steps.map(({ expect, ...action }) => ({
      ...(this.inAction(action, '') as Step),
      expect: expect && this.inExpectations(expectationsOf({ expect })),
    }));
    // The name of an instance is saved in any case, which tells two of one shape apart.
    return mapStrings(saving, (text, path) =>
      path.length === 4 && path[3] === 'instance'
        ? text
        : text.replace(REFERENCE, (written, name = '') => {
            const saves = wildcardOf(name as string)?.saves;
            return saves === undefined || this.used.has(saves) ? written : ANY;
          }),
    ) as Step[];
  }

  private inAction(value: unknown, place: string): unknown {
    const { classifier, notes } = this.origins;
    const refer = ({ text: part, kind }: ClassifiedText): string | undefined => {
      if (classifier.wasSent(part)) return undefined;
      const name = this.names.get(part);
      // A label may show the time anew at any moment.
      if (name !== undefined && (kind === 'id' || !/^\w+\.(?:on|into|within\.?)$/.test(place)))
        return this.use(name);
      if (isNamingKey(place)) return ANY;
      notes.add(
        `A step sends ${quote(part)}, which a module made but no earlier step expects. A replay sends the same again.`,
      );
      return undefined;
    };
    if (typeof value === 'string')
      return classifier.rewrite(value, (piece) => (piece.sure ? refer(piece) : undefined));
    const isPixels = /^(?:sizes|scroll|\w+\.at)\./.test(place);
    if (classifier.varies(value) && !isPixels) return refer(classifier.pieceOf(String(value))) ?? value;
    if (Array.isArray(value)) return value.map((item) => this.inAction(item, `${place}.`));
    if (typeof value !== 'object' || value === null) return value;
    for (const key of Object.keys(value).filter((one) => this.names.has(one)))
      notes.add(
        `A step sends the generated ${quote(key)} as a key, where no variable can stand. A replay sends the same again.`,
      );
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.inAction(item, place ? `${place}.${key}` : key)]),
    );
  }

  private inExpectations(expectations: Expectation[]): Expectation[] {
    const { classifier, taken } = this.origins;
    const fresh = new Map<string, string>();
    // A value that stands alone is saved with its type, and cannot run into its neighbours.
    const alone = new Set<string>();
    classifier.mapLeaves(expectations, (leaf) => alone.add(String(leaf)));

    const refer = ({ text: part, kind }: ClassifiedText, key: string, maySave: boolean): string => {
      const isId = kind === 'id';
      const name = this.names.get(part);

      if (name !== undefined) return isId || key === 'instance' ? this.use(name) : ANY;
      if (fresh.has(part) || !maySave) return ANY;
      const plainName = isId ? 'id' : 'value';
      const saves = takeName(/^(?:id|[a-z]\w*(?:Id|At|_id|_at))$/.test(key) ? key : plainName, taken);
      fresh.set(part, saves);
      return savingAs(saves);
    };
    const rewrite = (text: string, key: string, maySave: (part: string) => boolean): string =>
      classifier.rewrite(text, (piece) => (piece.sure ? refer(piece, key, maySave(piece.text)) : undefined));
    const lanes = expectations.map(({ instance }) => instance && rewrite(instance, 'instance', () => true));
    const rewritten = expectations.map((expectation, position) => {
      const values = classifier.mapLeaves({ ...expectation, instance: undefined }, (leaf, key) => {
        if (typeof leaf === 'number')
          return classifier.varies(leaf) ? refer(classifier.pieceOf(String(leaf)), key, true) : leaf;
        return rewrite(leaf, key, (part) => part === leaf || !alone.has(part));
      });
      return {
        ...(lanes[position] !== undefined && { instance: lanes[position] }),
        ...(values as Expectation),
      };
    });
    for (const [part, name] of fresh) this.names.set(part, name);
    return rewritten;
  }

  private use(name: string): string {
    this.used.add(name);
    return `\${${name}}`;
  }
}
