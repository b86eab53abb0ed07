// Checks values against a bundled schema. It is ours because no library does all that the host needs: Ajv misjudges
// the `unevaluated` keywords and blocks for a second to compile a large schema, and Hyperjump compiles only
// asynchronously, and runs patterns where no time limit can name them.
import { getOrCreate } from '../common/collections.js';
import type { Json, JsonObject } from '../protocol/values.js';
import { keywordsFor, MEMBER, type Check } from './keyword-checks.js';
import { kindOf, regExpOf, referencedSchema, type Schema } from './keywords.js';
import { costOf, spend } from './time-limit.js';
import { Visit, type Failure, type Run } from './visit.js';

/** A list of a million wrong items is one mistake. */
const MOST_FAILURES = 50;
/** The work of a visit that has no keys or items to look at, for the time limit. */
const VISIT = 100;

/** What one schema does with one kind of value. */
interface Plan {
  checks: Check[];
  work: number;
  needsEvaluated: boolean;
}

export class Validator {
  /** The pattern that is running, or that was running when the time limit ended a check. */
  runningPattern: string | undefined;
  private readonly plans = new Map<JsonObject, Partial<Record<string, Plan>>>();
  private readonly patterns = new Map<string, { regExp: RegExp; cost: (length: number) => number }>();

  constructor(private readonly root: JsonObject) {}

  /** `schema` is the root, or any schema within it. */
  failures(schema: Schema, value: Json): Failure[] {
    const run: Run = { failures: [], most: MOST_FAILURES, check: this.check };
    run.check(new Visit(run, schema, value));
    return run.failures;
  }

  private readonly check = (visit: Visit): void => {
    const { schema } = visit;
    if (typeof schema === 'boolean') {
      spend(VISIT);
      if (!schema) visit.fail('false');
      return;
    }
    const { checks, work, needsEvaluated } = this.planOf(schema, kindOf(visit.value));
    spend(work);
    if (needsEvaluated) visit.evaluated ??= new Set();
    for (const check of checks) {
      if (visit.isOver) return;
      check(visit);
    }
  };

  /** A plan is made when a value first needs it, so a large schema costs only what is used of it. */
  private planOf(schema: JsonObject, kind: string): Plan {
    const byKind = getOrCreate(this.plans, schema, (): Partial<Record<string, Plan>> => ({}));
    byKind[kind] ??= this.plan(schema, kind);
    return byKind[kind];
  }

  private plan(schema: JsonObject, kind: string): Plan {
    const resolve = (reference: string): Schema => referencedSchema(this.root, reference);
    const used = Object.entries(keywordsFor(kind)).filter(([keyword]) => schema[keyword] !== undefined);
    const members = used.flatMap(([keyword]) => {
      const argument = schema[keyword];
      return typeof argument === 'object' && argument !== null ? Object.keys(argument) : [];
    });
    return {
      checks: used.map(([keyword, make]) =>
        make(schema[keyword] as never, { keyword, schema, resolve, matches: this.matches }),
      ),
      work: VISIT + members.length * MEMBER,
      needsEvaluated: used.some(([keyword]) => keyword.startsWith('unevaluated')),
    };
  }

  private readonly matches = (pattern: string, text: string): boolean => {
    const { regExp, cost } = getOrCreate(this.patterns, pattern, () => ({
      regExp: regExpOf(pattern),
      cost: costOf(pattern),
    }));
    spend(cost(text.length));
    this.runningPattern = pattern;
    const isMatch = regExp.test(text);
    this.runningPattern = undefined;
    return isMatch;
  };
}
