/** An entity's reference has the id of the story that it was created in, and its number there. */
export const ENTITY_REFERENCE = /entity:\d+\.\d+/g;

export const referenceOf = (storyId: number, number: number): string => `entity:${storyId}.${number}`;

export const storyIdIn = (reference: string): number => parseInt(reference.slice('entity:'.length));

/** The references anywhere in a value. */
export function entityReferencesIn(value: unknown): string[] {
  return JSON.stringify(value ?? null).match(ENTITY_REFERENCE) ?? [];
}
