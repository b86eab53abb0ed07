// The limit on one generated value. A schema may ask for a billion items, or double at each level.
import { plural } from '../../common/text/words.js';

const MOST_PARTS = 5000;
const MOST_CHARACTERS = 100_000;

export const SIZE_LIMIT = `${plural(MOST_PARTS, 'part')} or ${plural(MOST_CHARACTERS, 'character')}`;

/** Counts what goes into the value that is being generated. */
export class ValueSize {
  /** Some value, or a part of one, was left out because it was too large. */
  wasExceeded = false;
  private parts = 0;
  private characters = 0;

  /** How much of the limit the value has used. It is over 1 for a value that is too large. */
  get share(): number {
    return Math.max(this.parts / MOST_PARTS, this.characters / MOST_CHARACTERS);
  }

  /** Starts the next value. */
  reset(): void {
    this.parts = 0;
    this.characters = 0;
  }

  /** Returns whether the value is still within the limit. */
  add(parts: number, characters: number): boolean {
    this.parts += parts;
    this.characters += characters;
    return this.allows(this.parts, this.characters);
  }

  /** Whether any value may be this large. */
  allows(parts: number, characters: number): boolean {
    const isWithin = parts <= MOST_PARTS && characters <= MOST_CHARACTERS;
    this.wasExceeded ||= !isWithin;
    return isWithin;
  }
}
