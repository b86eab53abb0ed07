import type { Json } from '../../protocol/values.js';
import { originsOf, type Inclusion, type Origin, type Plan } from '../../scenario-format/plan.js';
import { referencesIn } from '../../scenario-format/variables.js';

export const originKey = ({ file, path }: Origin): string => JSON.stringify([file, ...path]);

/** The variables whose values may change with what a step expects: no action uses them, and no earlier step has. */
export class FreeVariables {
  /** For each place where a variable is written, the last step that may change it. */
  private readonly freeUntil = new Map<string, number>();

  constructor(private readonly plan: Plan) {
    plan.steps.forEach(({ step, scopes }, index) => {
      const bind = (value: unknown, last: number): void => {
        for (const origin of referencesIn(value).flatMap((name) => originsOf(plan, scopes, name)))
          this.freeUntil.set(
            originKey(origin),
            Math.min(last, this.freeUntil.get(originKey(origin)) ?? last),
          );
      };
      bind({ ...step, expect: null }, -1);
      bind(step.expect, index);
    });
  }

  /** Where the variable is written, if the step at this index may change it. */
  originOf(name: string, scopes: Inclusion[], index: number): Origin | undefined {
    const [origin] = originsOf(this.plan, scopes, name);
    return origin?.whole && index <= (this.freeUntil.get(originKey(origin)) ?? index) ? origin : undefined;
  }

  /** Changes the value in the plan. */
  assign({ file, path }: Origin, scopes: Inclusion[], value: Json): void {
    let holder: object | undefined;
    if (path[0] === 'rows') holder = this.plan.cells;
    else if (path[0] === 'steps')
      holder = scopes.find(({ by }) => by.file === file && by.path[1] === path[1])?.given;
    else holder = scopes.find((scope) => scope.file === file)?.defaults ?? this.plan.defaults;
    Object.assign(holder ?? {}, { [String(path.at(-1))]: value });
  }
}
