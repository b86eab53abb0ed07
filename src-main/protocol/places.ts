/** The keys and indexes that lead into a value. */
export type ValuePath = (string | number)[];

/** A path to write after a name, such as `.guests[0]["first name"]`. */
export function placeBelow(path: Readonly<ValuePath>): string {
  const isName = (step: unknown): boolean =>
    typeof step === 'string' && /^[\p{L}_$@][\p{L}\p{N}_$-]*$/u.test(step);
  return path.map((step) => (isName(step) ? `.${step}` : `[${JSON.stringify(step)}]`)).join('');
}

/** A path by itself, such as `result.guests[0]`. */
export const placeOf = (path: Readonly<ValuePath>): string => placeBelow(path).replace(/^\./, '');
