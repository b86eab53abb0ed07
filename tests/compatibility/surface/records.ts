export function mapValues(record: object, change) {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}

/** Everything that was released must still be there under its name, and pass `compare`. */
export function breaksByName(released: object, today: object, prefix: string, compare): string[] {
  return Object.entries(released).flatMap(([name, old]) =>
    Object.hasOwn(today, name) ? compare(old, today[name], prefix + name) : `${prefix}${name}: is gone`,
  );
}

export function missingFrom(today: string[], released: string[], place: string) {
  return released.filter((name) => !today.includes(name)).map((name) => `${place}: ${name} is gone`);
}
