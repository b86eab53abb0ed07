// Text that is valid, and that code tends to forget. None of it is a path, a command or an attack.
import fc from 'fast-check';
import type { JsonObject } from '../../protocol/values.js';

const EDGES = [
  '',
  'a',
  'Tea',
  'two words',
  ' ',
  ' padded ',
  'Zoë Müller',
  '日本語',
  'Привет',
  'שלום',
  '🙂',
  '0',
  '42',
  '-1.5',
  '100%',
  'a (b',
  'it\'s "so", <b>',
  'A rather long text, which goes on well past the width that anyone had in mind for it. '.repeat(3).trim(),
];

const FORMATS = new Map([
  ['date-time', ['2024-05-01T19:00:00Z', '2024-02-29T23:59:59+05:30', '1970-01-01T00:00:00Z']],
  ['date', ['2024-05-01', '2024-02-29', '1970-01-01', '2099-12-31']],
  ['time', ['19:00:00Z', '00:00:00Z', '23:59:59+05:30']],
  ['duration', ['PT1H', 'P1D', 'PT0S']],
  // No host answers to a name in `.invalid`, or to these addresses.
  ['email', ['fox@example.invalid', 'a.b+c@mail.example.invalid']],
  ['hostname', ['example.invalid', 'a.b.example.invalid']],
  ['uri', ['https://example.invalid/', 'https://example.invalid/a%20b?c=d#e']],
  ['ipv4', ['192.0.2.1', '203.0.113.255']],
  ['ipv6', ['2001:db8::1']],
  ['uuid', ['3f2b8c1e-7a4d-4e6f-9b0a-5c8d2e1f7a36', '00000000-0000-4000-8000-000000000000']],
]);
const SAME_FORMAT: Record<string, string> = {
  url: 'uri',
  iri: 'uri',
  'uri-reference': 'uri',
  'idn-email': 'email',
};

/** A view refuses a text of 10,000 characters, and a module may well put a few words around a value. */
const LONGEST = 1000;

const letters = (minLength: number, maxLength: number): fc.Arbitrary<string> =>
  fc.string({ unit: fc.constantFrom(...'abcdefghijklmnopqrstuvwxyz'), minLength, maxLength });

export const anyText: fc.Arbitrary<string> = fc.oneof(
  { arbitrary: fc.constantFrom(...EDGES), weight: 3 },
  { arbitrary: letters(2, 10), weight: 1 },
);

function matching(pattern: string): fc.Arbitrary<string | undefined> {
  try {
    return fc.stringMatching(new RegExp(pattern, 'u'));
  } catch {
    // fast-check refuses some patterns, such as a lookahead. Plain text may still fit, and is validated later.
    return anyText;
  }
}

/** It generates undefined for a format that is not known here. */
export function textFor(schema: JsonObject): fc.Arbitrary<string | undefined> {
  const { format, pattern, minLength, maxLength } = schema;
  const formatted = typeof format === 'string' && FORMATS.get(SAME_FORMAT[format] ?? format);
  if (formatted) return fc.constantFrom(...formatted);
  if (typeof pattern === 'string') return matching(pattern);
  if (format !== undefined) return fc.constant(undefined);
  const least = Number(minLength ?? 0);
  const most = Math.max(least, Math.min(LONGEST, Number(maxLength ?? LONGEST)));
  const fitted = anyText.map((text) => {
    const characters = [...text].slice(0, most);
    return characters.join('') + 'x'.repeat(Math.max(0, least - characters.length));
  });
  return maxLength === undefined
    ? fitted
    : fc.oneof({ arbitrary: fitted, weight: 6 }, { arbitrary: letters(most, most), weight: 1 });
}
