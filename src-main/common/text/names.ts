/** The first name that is not taken: `nameWith('')`, and then with the separator and 2, 3 and so on. */
export function firstFreeName(
  nameWith: (suffix: string) => string,
  separator: string,
  isTaken: (name: string) => boolean,
): string {
  let name = nameWith('');
  for (let number = 2; isTaken(name); number++) name = nameWith(`${separator}${number}`);
  return name;
}

/** Adds a name to `taken`, with a number after it if need be, and returns it. */
export function takeName(wanted: string, taken: Set<string>, separator = ''): string {
  const name = firstFreeName(
    (suffix) => wanted + suffix,
    separator,
    (one) => taken.has(one),
  );
  taken.add(name);
  return name;
}

/** The letters and digits of a text, with one hyphen for each run of anything else between them. */
export function slugOf(text: string): string {
  return text.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
}

/** The last part of a dotted name, with its version: `navigate` of `com.fuchsia.navigate`, `pick.v1` of `com.fuchsia.pick.v1`. */
export function lastWord(name: string): string {
  return /\s/.test(name) ? name : (/[^./]+(?:\.v\d+)?$/.exec(name)?.[0] ?? name);
}
