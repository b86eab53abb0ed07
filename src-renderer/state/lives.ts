import type { InstanceDescription, Life } from '@protocol';

/** The instance's latest life to have begun by an event. */
export function lifeAt({ lives }: InstanceDescription, seq: number): Life | undefined {
  for (let index = lives.length - 1; index >= 0; index--) {
    const life = lives[index];
    if (life && life.from <= seq) return life;
  }
  return undefined;
}
