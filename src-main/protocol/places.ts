/** The keys and indexes that lead into a value. */
export type ValuePath = (string | number)[];

/** A path as a person would write it, such as `result.guests[0]["first name"]`. */
export function placeOf(path: Readonly<ValuePath>): string {
  return path
    .map((step) =>
      typeof step === 'string' && /^[\p{L}_$@][\p{L}\p{N}_$-]*$/u.test(step)
        ? `.${step}`
        : `[${JSON.stringify(step)}]`,
    )
    .join('')
    .replace(/^\./, '');
}
