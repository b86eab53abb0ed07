import { matches } from '../../../automation/match.js';
import type { Classifier } from '../../../automation/variable-values/classifier.js';
import { append } from '../../../common/collections.js';
import { align } from '../../../common/diff/align.js';
import { sameJson } from '../../../common/json/same-json.js';
import { isObject, own, type Json } from '../../../protocol/values.js';
import {
  ANY,
  escapeReferences,
  referencesIn,
  withVariablesIn,
  WORD_CHARACTER,
} from '../../../scenario-format/variables.js';
import { expectedValue, type Variables } from '../../../scenario-format/wildcards.js';
import { generalise } from './varying-text.js';

/** What another run had in some place, and that run's variables. */
export interface Sighting {
  value: unknown;
  variables: Variables;
}

const MOST_EDITS = 400;
const REFERENCE_WITHIN_WORD = new RegExp(
  String.raw`${WORD_CHARACTER}\$\{(?!any\b)|\$\{(?!any\b)[^{}]*\}${WORD_CHARACTER}`,
  'u',
);

/** Writes the actual values of one step as expected ones: with a wildcard for what varies, and with variables. */
export class ActualValues {
  /** For each part of this run's values, what other runs had instead. */
  private readonly others = new Map<unknown, Sighting[]>();
  /** The keys that another run did not have, such as ids. */
  private readonly passingKeys = new Set<string>();

  constructor(
    private readonly classifier: Classifier,
    private readonly variables: Variables,
    /** The variables that stand for their values even where the expectation did not use them before. */
    private readonly parameters: Variables,
  ) {}

  /** Learns what varies from what another run had in the same place. */
  compare(actual: unknown, { value, variables }: Sighting): void {
    if (value === undefined || sameJson(actual, value)) return;
    if (isObject(actual) && isObject(value)) {
      for (const [key, member] of Object.entries(actual)) {
        if (!Object.hasOwn(value, key)) this.passingKeys.add(key);
        this.compare(member, { value: own(value, key), variables });
      }
      return;
    }
    const areLists = Array.isArray(actual) && Array.isArray(value);
    if (!areLists || actual.length !== value.length) append(this.others, actual, { value, variables });
    if (!areLists) return;
    const hunks =
      actual.length === value.length
        ? [{ before: actual, after: value }]
        : align(actual, value, sameJson, MOST_EDITS);
    for (const { before, after } of hunks.filter((hunk) => hunk.before.length === hunk.after.length))
      before.forEach((item, index) => this.compare(item, { value: after[index], variables }));
  }

  /** Whether a text or a number varies, or a list in its length. */
  varies(actual: unknown): boolean {
    return this.others.has(actual) || this.classifier.varies(actual);
  }

  /** The variables that `written` uses stand for their values too. */
  asText(actual: string, written = '', parameters = this.parameters): string {
    const withinWords = REFERENCE_WITHIN_WORD.test(written);
    const spelled = (text: string, variables: Variables): string => {
      const used = referencesIn(written).flatMap((name): [string, Json][] =>
        variables.has(name) ? [[name, variables.get(name) ?? null]] : [],
      );
      const withUsed = withVariablesIn(escapeReferences(text), used, withinWords);
      return this.classifier.rewrite(withUsed, ({ sure }) => (sure ? ANY : undefined));
    };
    const general = (this.others.get(actual) ?? []).reduce(
      (text, { value, variables }) =>
        typeof value === 'string' ? generalise(text, spelled(value, variables)) : ANY,
      spelled(actual, this.variables),
    );
    return withVariablesIn(general, parameters);
  }

  asValue(actual: unknown): unknown {
    if (typeof actual === 'string') {
      const text = this.asText(actual);
      // By itself, a variable keeps its type.
      return matches(expectedValue(text, this.variables), actual) ? text : this.asText(actual, '', new Map());
    }
    if (this.varies(actual)) return ANY;
    if (Array.isArray(actual)) return actual.map((item) => this.asValue(item));
    if (isObject(actual))
      return Object.fromEntries(
        Object.entries(actual)
          .filter(
            ([key, member]) =>
              member !== undefined && !this.passingKeys.has(key) && !this.classifier.varies(key),
          )
          .map(([key, member]) => [key, this.asValue(member)]),
      );
    const [name] = [...this.parameters].find(([, value]) => value === actual) ?? [];
    return name === undefined ? actual : `\${${name}}`;
  }
}
