// One value, checked against one schema.
import { pointerBelow } from '../common/json/json-pointer.js';
import type { Json, JsonObject } from '../protocol/values.js';
import type { Schema } from './keywords.js';

/** A key of an object, or an index of a list. */
export type Step = string | number;

/** A keyword that a value does not satisfy. */
export interface Failure {
  keyword: string;
  /** The schema that has the keyword. */
  schema: JsonObject;
  value: Json;
  pointer: string;
  /** The key that is missing or not allowed. */
  key?: string;
  /** The key that makes `key` required. */
  neededBy?: string;
  /** The items that are equal, or the branches of `oneOf` that all fit. */
  indexes?: number[];
}

/** What all the visits of one check share. */
export interface Run {
  failures: Failure[];
  /** The check ends when it has this many failures. */
  most: number;
  /** Applies each keyword of the visit's schema. */
  check(visit: Visit): void;
}

export class Visit<Value extends Json = Json> {
  /** The keys or items that some keyword has covered. It is kept only where an `unevaluated` keyword will ask. */
  evaluated: Set<Step> | undefined;

  constructor(
    private readonly run: Run,
    readonly schema: Schema,
    readonly value: Value,
    private readonly parent?: Visit,
    private readonly step?: Step,
  ) {}

  get isOver(): boolean {
    return this.run.failures.length >= this.run.most;
  }

  fail(keyword: string, details?: Pick<Failure, 'key' | 'neededBy' | 'indexes'>): void {
    if (this.isOver) return;
    const schema = typeof this.schema === 'boolean' ? {} : this.schema;
    this.run.failures.push({ keyword, schema, value: this.value, pointer: this.pointer(), ...details });
  }

  /** The value must fit this schema too. */
  apply(schema: Schema): void {
    this.adopt(this.inPlace(this.run, schema));
  }

  /** A member or an item of the value must fit this schema. */
  applyTo(step: Step, part: Json, schema: Schema): void {
    this.evaluated?.add(step);
    if (schema !== true) this.run.check(new Visit(this.run, schema, part, this, step));
  }

  /** Whether the value fits a schema that it need not fit. If it does, what that schema evaluated counts here. */
  tryBranch(schema: Schema): boolean {
    const trial = this.trial();
    const visit = this.inPlace(trial, schema);
    if (trial.failures.length === 0) this.adopt(visit);
    return trial.failures.length === 0;
  }

  /** Whether any value fits a schema. This leaves no trace. */
  fits(schema: Schema, value: Json): boolean {
    const trial = this.trial();
    trial.check(new Visit(trial, schema, value));
    return trial.failures.length === 0;
  }

  private trial(): Run {
    return { ...this.run, failures: [], most: 1 };
  }

  private inPlace(run: Run, schema: Schema): Visit {
    const visit = new Visit(run, schema, this.value, run === this.run ? this : undefined);
    visit.evaluated = this.evaluated && new Set();
    run.check(visit);
    return visit;
  }

  private adopt({ evaluated }: Visit): void {
    if (this.evaluated && evaluated) for (const step of evaluated) this.evaluated.add(step);
  }

  private pointer(): string {
    const above = this.parent?.pointer() ?? '';
    return this.step === undefined ? above : pointerBelow(above, String(this.step));
  }
}
