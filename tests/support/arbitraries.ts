import fc from 'fast-check';

/** Fixed, so that a run can be repeated; `SEED=n` explores others. */
export const SEED = Number(process.env.SEED ?? 20_261_220);
export const runs = (numRuns: number) => ({ seed: SEED, numRuns: numRuns * Number(process.env.RUNS ?? 1) });

const word = fc.stringMatching(/^[a-z][a-z._-]{0,12}$/);
const anyText = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 12 });
const optional = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined });

const constraints = fc.uniqueArray(
  fc.oneof(
    fc.record({ name: anyText, type: anyText }),
    fc.record({ name: anyText, types: fc.uniqueArray(word, { minLength: 1, maxLength: 3 }) }),
  ),
  { selector: ({ name }) => name, maxLength: 3 },
);
const filter = fc.record({ action: word, parameters: optional(constraints) });
const looks = {
  suggestion_headline: optional(anyText),
  composition_pattern: optional(fc.constantFrom('ticker', 'comments-right', 'marquee')),
  placeholder_color: optional(fc.constantFrom('#abc', '#A0B1C2', 'teal')),
  x_private: optional(fc.jsonValue({ maxDepth: 2 })),
};
const body = fc.record({
  '@version': fc.constant(1),
  ...looks,
  action: word,
  parameters: optional(constraints),
});

/** A valid manifest in any dialect but the version 2 facet. */
export const legacyManifest = fc.oneof(
  fc.record({ binary: anyText, ...looks, intent_filters: fc.array(filter, { maxLength: 3 }) }),
  fc.record({ binary: anyText, ...looks, action: word, parameters: optional(constraints) }),
  fc.record({ binary: anyText, ...looks, verb: word, noun_constraints: optional(constraints) }),
  fc
    .tuple(anyText, body, fc.constantFrom('fuchsia.module', 'fuchsia.modular'))
    .map(([binary, facet, key]) => ({ program: { binary }, sandbox: {}, facets: { [key]: facet } })),
);

export const manifestText = fc
  .tuple(legacyManifest, fc.constantFrom('', '  ', '\t'), fc.constantFrom('\n', '\r\n'))
  .map(([manifest, indent, eol]) => JSON.stringify(manifest, null, indent).replaceAll('\n', eol));

const BROKEN_VALUES = [
  '',
  ',',
  '"',
  '“',
  '”',
  "'",
  ':',
  '{',
  '}',
  '[',
  ']',
  '\n',
  '\\',
  '//',
  '/*',
  '*/',
  '\u00a0',
  '\0',
  'A',
  'null',
  '-',
  '"action": 1,',
  '"__proto__":',
  '\ud800',
  '#',
  '&a ',
  '*a',
  '- ',
];

/** Text with a few characters dropped, or slips put in. */
export function damaged(text: fc.Arbitrary<string>) {
  const slip = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...BROKEN_VALUES));
  return fc.tuple(text, fc.array(slip, { minLength: 1, maxLength: 4 })).map(([original, slips]) =>
    slips.reduce((current, [place, dropped, added]) => {
      const at = place % (current.length + 1);
      return current.slice(0, at) + added + current.slice(at + dropped);
    }, original),
  );
}

export const noise = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.json(),
  fc.string({ unit: fc.constantFrom(...BROKEN_VALUES), maxLength: 40 }),
);

/** A small JSON value, as it is after one trip through JSON. */
export const jsonValue = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(
        fc.constantFrom(null, true, false, '', 0),
        fc.integer(),
        fc.float({ noNaN: true, noDefaultInfinity: true }),
        anyText,
      ),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(word, tie('value'), { maxKeys: 3 }),
    ),
  }))
  .value.map((value) => JSON.parse(JSON.stringify(value)));

/** Copies of a value, each with another of its leaves changed. An empty list or object is a leaf. */
export function withEachLeafChanged(value: unknown): unknown[] {
  if (typeof value === 'string') return [`${value}!`];
  if (value instanceof RegExp) return [new RegExp(`!${value.source}`)];
  if (typeof value === 'number') return [value === 0 ? 1 : -value, String(value)];
  if (typeof value !== 'object' || value === null) return [!value, 0];
  if (Object.keys(value).length === 0) return [Array.isArray(value) ? {} : [], null];
  return Object.entries(value).flatMap(([key, item]) =>
    withEachLeafChanged(item).map((changed) => Object.assign(structuredClone(value), { [key]: changed })),
  );
}
