// The moves that an exploration makes, and seeded sequences of them.
import fc from 'fast-check';
import { toList } from '../common/collections.js';
import { sameJson } from '../common/json/same-json.js';
import { STRING_TYPE } from '../common/string-type.js';
import type { Constraint, IntentFilter } from '../protocol/schemas/modules.js';
import type { Intent, Json } from '../protocol/values.js';
import type { TypeValues } from './values/type-values.js';

export interface Argument {
  name: string;
  /** Empty for a sample that states none. */
  type: string;
  /** An output has none. */
  value?: Json;
  optional: boolean;
}

export interface IntentMove {
  kind: 'intent';
  /** A module that declares no action may be sent none. */
  action: string | undefined;
  given: Argument[];
  /** If the next move is an intent, it is sent without waiting for this one's result. */
  noWait?: boolean;
}

/** A control by its position, which stays the same when shrinking changes its label. */
export interface ControlAddress {
  surface: number;
  block: string;
  item: number;
  position: number;
}

export interface TapMove {
  kind: 'tap';
  /** An address once it is played. Before that, how to choose: the control used least, the last one again, or any. */
  target: ControlAddress | 'rarest' | 'again' | 'any';
  pick: number;
  /** For an input. */
  text: string;
}

export interface LinkMove {
  kind: 'link';
  /** One write for each action, since the latest intent decides which links exist. Once played, only the one made. */
  writes: (Argument & { action: string })[];
}

export type Move = IntentMove | TapMove | LinkMove | { kind: 'resume' };

/** Each mix favours some kinds of move, since an even mix would never repeat one kind many times. */
const MIXES = [
  { intent: 6, tap: 24, link: 2, resume: 1, length: 24, overlap: 0 },
  { intent: 1, tap: 0, link: 0, resume: 0, length: 24, overlap: 0 },
  { intent: 12, tap: 7, link: 6, resume: 1, length: 16, overlap: 3 },
  { intent: 3, tap: 2, link: 1, resume: 2, length: 6, overlap: 2 },
  { intent: 1, tap: 20, link: 0, resume: 0, length: 20, overlap: 0 },
  { intent: 8, tap: 2, link: 1, resume: 0, length: 12, overlap: 6 },
] as const;

const dice = fc.record({
  kind: fc.nat(),
  pick: fc.nat(),
  style: fc.nat(9),
  overlap: fc.nat(9),
  picks: fc.array(fc.nat(), { minLength: 8, maxLength: 8 }),
});
type Dice = typeof dice extends fc.Arbitrary<infer T> ? T : never;

export const nth = <T>(list: readonly T[], index: number): T | undefined => list[index % list.length];

function moveOf({ action, parameters = {} }: Intent): IntentMove {
  const given = Object.entries(parameters).map(([name, { type, value }]) => ({
    name,
    type: toList(type ?? '')[0] ?? '',
    value,
    optional: false,
  }));
  return { kind: 'intent', action, given };
}

export class Sequences {
  /** For each filter, how many of the ranked values its intents have used. */
  private readonly swept = new Map<IntentFilter, number>();
  private typed = 0;

  constructor(
    private readonly declared: IntentFilter[],
    private readonly values: TypeValues,
    private readonly seed: number,
    private readonly samples: Intent[],
  ) {}

  get canSend(): boolean {
    return this.filters.length + this.samples.length > 0;
  }

  /** Those for which every required input has a value. */
  get filters(): IntentFilter[] {
    return this.declared.filter(({ parameters }) =>
      parameters.every((one) => !one.required || this.typesOf(one).length > 0),
    );
  }

  /** It is lazy, so a sequence that ends early leaves its unused values for the next. */
  *sequence(number: number): Generator<Move> {
    const mix = nth(MIXES, number) ?? MIXES[0];
    // Harm that a value does may show only at the next intent. The first sequence has few intents, so the second,
    // which has nothing else, starts from the first value again.
    if (number === 1) this.swept.clear();
    const kinds = (['intent', 'tap', 'link', 'resume'] as const).flatMap((kind) =>
      Array<typeof kind>(mix[kind]).fill(kind),
    );
    let previous: IntentMove | undefined;
    for (const roll of this.rolls(number, mix.length)) {
      const kind = previous ? nth(kinds, roll.kind) : 'intent';
      if (kind === 'resume') yield { kind };
      else if (kind === 'link') yield { kind, writes: this.writes(roll) };
      else if (kind === 'tap') yield this.tap(roll);
      else {
        // Each action is the first intent of some sequence.
        const filter = previous ? roll.pick : number + Math.floor(number / MIXES.length);
        previous = previous && roll.style === 0 ? previous : this.intent(filter, roll, roll.style > 3);
        yield { ...previous, noWait: roll.overlap < mix.overlap };
      }
    }
  }

  /** Pairs of intents to overlap. Two of every three are of one action. */
  pairs(round: number, count: number): [IntentMove, IntentMove][] {
    const rolls = this.rolls(-1 - round, 2 * count);
    return rolls.slice(0, count).map((roll, index) => {
      const filter = round + index;
      const other = rolls[count + index] ?? roll;
      return [this.intent(filter, roll), this.intent(index % 3 === 2 ? other.pick : filter, other)];
    });
  }

  /** The same action with other values, where it has any. */
  varied(move: IntentMove, variant: number): IntentMove {
    const given = move.given.map((one, index) => {
      const others = this.values.of(one.type).filter((value) => !sameJson(value, one.value));
      const isFixed = one.value === undefined || others.length === 0;
      return isFixed ? one : { ...one, value: nth(others, variant + index) };
    });
    return { ...move, given };
  }

  private rolls(number: number, count: number): Dice[] {
    const seed = (Math.imul(this.seed, 1_000_003) + number) | 0;
    return fc.sample(dice, { seed, numRuns: count, unbiased: true });
  }

  private typesOf({ types, direction }: Constraint): string[] {
    return types.filter((type) => direction === 'output' || this.values.of(type).length > 0);
  }

  private argument(constraint: Constraint, pick: number): Argument | undefined {
    const { name, required, direction } = constraint;
    const types = this.typesOf(constraint);
    const type = nth(types, pick);
    if (type === undefined) return undefined;
    if (direction === 'output') return { name, type, optional: false };
    const value = nth(this.values.of(type), Math.floor(pick / types.length));
    return { name, type, value, optional: !required };
  }

  private intent(index: number, { picks }: Dice, sweeps = false): IntentMove {
    const sample = nth(this.samples, index);
    if (sample) return moveOf(sample);
    const filter = nth(this.filters, index);
    if (!filter) throw new RangeError('No intent can be made for this module.');
    const turn = this.swept.get(filter) ?? 0;
    if (sweeps) this.swept.set(filter, turn + 1);
    const given = filter.parameters.flatMap((constraint, place) => {
      const pick = nth(picks, place) ?? 0;
      const made = this.argument(constraint, sweeps ? turn : Math.floor(pick / 3));
      return made && !(made.optional && pick % 3 === 0) ? [made] : [];
    });
    return { kind: 'intent', action: filter.action, given };
  }

  private writes({ pick, picks: [value = 0] }: Dice): LinkMove['writes'] {
    return this.filters.flatMap(({ action, parameters }) => {
      const inputs = parameters.filter(({ direction }) => direction !== 'output');
      const input = nth(inputs, pick);
      const made = input && this.argument(input, value);
      return made ? [{ ...made, action }] : [];
    });
  }

  private tap({ pick, style }: Dice): TapMove {
    let target: TapMove['target'] = 'any';
    if (style < 4) target = 'rarest';
    else if (style < 7) target = 'again';
    const text = nth(this.values.of(STRING_TYPE).slice(0, 24), style % 2 ? pick : this.typed++);
    return { kind: 'tap', target, pick, text: typeof text === 'string' ? text : '' };
  }
}
