import { matches } from '../../../automation/match.js';
import type { ClassifiedText, Classifier } from '../../../automation/variable-values/classifier.js';
import { IS_UUID } from '../../../automation/variable-values/tokens.js';
import { append } from '../../../common/collections.js';
import { align } from '../../../common/diff/align.js';
import { getAt } from '../../../common/json/json-pointer.js';
import { sameJson } from '../../../common/json/same-json.js';
import { isObject, own, type Json } from '../../../protocol/values.js';
import {
  ANY,
  escapeReferences,
  mapLeaves,
  referencesIn,
  wildcardOf,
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

export interface ActualContext {
  classifier: Classifier;
  variables: Variables;
  /** The variables that stand for their values even where the expectation did not use them before. */
  parameters: Variables;
  /** Those of them that do so within a text. The default is all. */
  parametersInText?: Variables;
  /** What the step has expected so far. */
  expected?: unknown;
}

const MOST_EDITS = 400;
const REFERENCE_WITHIN_WORD = new RegExp(
  String.raw`${WORD_CHARACTER}\$\{(?!any\b)|\$\{(?!any\b)[^{}]*\}${WORD_CHARACTER}`,
  'u',
);

function tokensIn(value: unknown, { tokenize }: Classifier): string[] {
  const leaves: unknown[] = [];
  mapLeaves(value, (leaf) => leaves.push(leaf));
  return leaves.flatMap((leaf) => tokenize(String(leaf)));
}

/** Writes the actual values of one step as expected ones: with a wildcard for what varies, and with variables. */
export class ActualValues {
  /** For each part of this run's values, what other runs had instead. */
  private readonly others = new Map<unknown, Sighting[]>();
  /** The keys that another run did not have, such as ids. */
  private readonly passingKeys = new Set<string>();
  /** What other runs had for each object, and each list of a steady length, in which some member differed. */
  private readonly holders = new Map<unknown, Sighting[]>();
  /** For the parts that were the same in every run. */
  private steady: ActualValues | undefined;

  constructor(
    private readonly context: ActualContext,
    /** The tokens that look generated and are not, since the step expected them already or another run had them. */
    private readonly constants = new Set(tokensIn(context.expected, context.classifier)),
    /** Takes the keys that are left out of an expected value. */
    readonly omittedKeys = new Set<string>(),
  ) {}

  /** Learns what varies from what another run had in the same place. */
  compare(actual: unknown, sighting: Sighting): void {
    const { classifier, expected } = this.context;
    // Where a person has put a wildcard, an id may differ between machines.
    if (!referencesIn(expected).some(wildcardOf))
      for (const token of tokensIn(sighting.value, classifier))
        if (IS_UUID.test(token)) this.constants.add(token);
    this.compareParts(actual, sighting);
  }

  /** If another run had the same items in another order, an item that kept its place did so by chance. */
  compareOrder(items: unknown[], { value, variables }: Sighting): void {
    const sorted = (list: unknown[]): string[] => list.map((item) => JSON.stringify(item)).sort();
    if (!Array.isArray(value) || sameJson(items, value) || !sameJson(sorted(items), sorted(value))) return;
    const rotated = [...items.slice(1), items[0]];
    this.compareParts(items, { value: rotated, variables });
  }

  /** For one member of an object or a list. It may be steady although an equal value beside it varies. */
  at(holder: object, key: string | number): ActualValues {
    const memberOf = (value: unknown): unknown => getAt(value as Json, [String(key)]);
    const isSteady = this.holders
      .get(holder)
      ?.every(({ value }) => sameJson(memberOf(value), memberOf(holder)));
    if (!isSteady) return this;
    this.steady ??= new ActualValues(this.context, this.constants, this.omittedKeys);
    return this.steady;
  }

  /** Whether what is written, which matches `actual`, would have matched in the other runs too. */
  holdsInOthers(written: unknown, actual: unknown): boolean {
    return [...(this.others.get(actual) ?? []), ...(this.holders.get(actual) ?? [])].every(
      ({ value, variables }) => matches(expectedValue(written, variables), value),
    );
  }

  /** Whether a text or a number varies, or a list in its length. */
  varies(actual: unknown): boolean {
    const { classifier } = this.context;
    if (this.others.has(actual)) return true;
    if (typeof actual === 'string')
      return classifier.classify(actual).some((piece) => this.isGenerated(piece));
    return classifier.varies(actual) && !this.constants.has(String(actual));
  }

  /** The variables that `written` uses stand for their values too. */
  asText(
    actual: string,
    written = '',
    parameters = this.context.parametersInText ?? this.context.parameters,
  ): string {
    const withinWords = REFERENCE_WITHIN_WORD.test(written);
    const spelled = (text: string, variables: Variables): string => {
      const used = referencesIn(written).flatMap((name): [string, Json][] =>
        variables.has(name) ? [[name, variables.get(name) ?? null]] : [],
      );
      const withUsed = withVariablesIn(escapeReferences(text), used, withinWords);
      return this.context.classifier.rewrite(withUsed, (piece) =>
        this.isGenerated(piece) ? ANY : undefined,
      );
    };
    const general = (this.others.get(actual) ?? []).reduce(
      (text, { value, variables }) =>
        typeof value === 'string' ? generalise(text, spelled(value, variables)) : ANY,
      spelled(actual, this.context.variables),
    );
    return withVariablesIn(general, parameters);
  }

  asValue(actual: unknown): unknown {
    if (typeof actual === 'string') {
      const text = this.asText(actual);
      // By itself, a variable keeps its type.
      return matches(expectedValue(text, this.context.variables), actual)
        ? text
        : this.asText(actual, '', new Map());
    }
    if (this.varies(actual)) return ANY;
    if (Array.isArray(actual)) return actual.map((item, index) => this.at(actual, index).asValue(item));
    if (isObject(actual)) return this.asMembers(actual, Object.keys(actual));
    const [name] = [...this.context.parameters].find(([, value]) => value === actual) ?? [];
    return name === undefined ? actual : `\${${name}}`;
  }

  /** The members with these keys, except where the key itself varies. */
  asMembers(actual: Record<string, unknown>, keys: string[]): Record<string, unknown> {
    const members: [string, unknown][] = [];
    for (const key of keys.filter((one) => actual[one] !== undefined)) {
      const isGenerated = this.context.classifier.classify(key).some((piece) => this.isGenerated(piece));
      if (isGenerated || this.passingKeys.has(key)) this.omittedKeys.add(key);
      else members.push([key, this.at(actual, key).asValue(actual[key])]);
    }
    return Object.fromEntries(members);
  }

  private isGenerated({ text, sure }: ClassifiedText): boolean {
    return sure && (!this.constants.has(text) || this.context.classifier.isClockReading(text));
  }

  private compareParts(actual: unknown, { value, variables }: Sighting): void {
    if (value === undefined || sameJson(actual, value)) return;
    if (isObject(actual) && isObject(value)) {
      append(this.holders, actual, { value, variables });
      for (const [key, member] of Object.entries(actual)) {
        if (!Object.hasOwn(value, key)) this.passingKeys.add(key);
        this.compareParts(member, { value: own(value, key), variables });
        if (Array.isArray(member)) this.compareOrder(member, { value: own(value, key), variables });
      }
      return;
    }
    const areLists = Array.isArray(actual) && Array.isArray(value);
    const isSameLength = areLists && actual.length === value.length;
    append(isSameLength ? this.holders : this.others, actual, { value, variables });
    if (!areLists) return;
    const hunks = isSameLength
      ? [{ before: actual, after: value }]
      : align(actual, value, sameJson, MOST_EDITS);
    for (const { before, after } of hunks.filter((hunk) => hunk.before.length === hunk.after.length))
      before.forEach((item, index) => this.compareParts(item, { value: after[index], variables }));
  }
}
