import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applyTextEdits } from '../../../src-main/diagnostics/json-edits.js';
import { convertToFacet, needsConversion } from '../../../src-main/manifest/convert.js';
import { readManifest } from '../../../src-main/manifest/read-manifest.js';
import { readTemplate } from '../../../src-main/manifest/template.js';
import { readSettings } from '../../../src-main/workspace/settings/settings.js';
import { damaged, manifestText, noise, runs } from '../../support/arbitraries.js';
import { fixed, PATH, reading } from '../../support/reading.js';

const anyText = fc.oneof(damaged(manifestText), noise);

test('no text makes a reader throw, and every place lies in the text', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const lines = text.split(/\r\n?|\n/);
      for (const { diagnostics } of [readManifest(PATH, text), readTemplate(text), readSettings(text)]) {
        for (const { line, column, message } of diagnostics) {
          expect(column).toBeGreaterThanOrEqual(1);
          expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
          expect(message).not.toMatch(/undefined|\[object/);
        }
      }
    }),
    runs(3000),
  );
});

test('no bytes make the reader throw', () => {
  const starts = fc.constantFrom(
    [],
    [0xff, 0xfe],
    [0xfe, 0xff],
    [0xef, 0xbb, 0xbf],
    [0xff, 0xfe, 0, 0],
    [0x7b, 0],
  );
  fc.assert(
    fc.property(
      starts,
      fc.uint8Array(),
      (start, bytes) => void expect(reading(Buffer.from([...start, ...bytes])).module).toBeNull(),
    ),
    runs(1000),
  );
});

test.each(['[}', '{"a":', '"', '/*', "'", '“', ',', 'a:', '"a":1,', '\\', ' ', '[]', '"a"\n'])(
  'a mebibyte of %j is read without hanging',
  (unit) => {
    expect(
      reading(`{"binary":${unit.repeat(Math.floor(1e6 / unit.length))}`).diagnostics.some(
        ({ severity }) => severity === 'error',
      ),
    ).toBe(true);
  },
);

test('text that JSON.parse refuses never passes without a word', () => {
  fc.assert(
    fc.property(damaged(manifestText), (text) => {
      const parses = (() => {
        try {
          return JSON.parse(text) !== undefined;
        } catch {
          return false;
        }
      })();
      expect(parses || readManifest(PATH, text).diagnostics.length > 0).toBe(true);
    }),
    runs(2000),
  );
});

test('fixes are idempotent, and never break a module that was indexed', () => {
  fc.assert(
    fc.property(fc.oneof(anyText, manifestText), (text) => {
      const once = fixed(text);
      expect(fixed(once)).toBe(once);
      const before = readManifest(PATH, text);
      if (before.document.broken) return;
      for (const { edits } of before.diagnostics.flatMap(({ fixes }) => fixes)) {
        expect(readManifest(PATH, applyTextEdits(text, edits)).document.broken).toBe(false);
      }
    }),
    runs(2000),
  );
});

describe('conversion', () => {
  /** The model, with each list of types spelt out as the separate filters that it stands for. */
  function meaning(text: string, path: string) {
    const { url, intentFilters, ...rest } = reading(text, { path }).module!;
    const filters = intentFilters.flatMap(({ action, parameters }) =>
      parameters.reduce<unknown[][]>(
        (sofar, { name, types }) =>
          sofar.flatMap((earlier) => types.map((type) => [...earlier, [name, type]])),
        [[action]],
      ),
    );
    return { ...rest, filters, package: url.split('#')[0] };
  }

  test('preserves the model, the comments and the keys that nothing reads', () => {
    fc.assert(
      fc.property(manifestText, (plain) => {
        const text = plain.replace(/"(action|verb)":/, '/* kept */ $&');
        const converted = convertToFacet(PATH, readManifest(PATH, text));
        const again = readManifest(converted.path, converted.text);
        expect(meaning(converted.text, converted.path)).toEqual(meaning(text, PATH));
        expect([again.dialect, again.declaration?.version, needsConversion(again)]).toEqual([
          'facet',
          2,
          false,
        ]);
        for (const part of ['/* kept */', '"x_private"', '"marquee"', '"teal"', '"sandbox"'])
          expect(converted.text.includes(part)).toBe(text.includes(part));
      }),
      runs(1000),
    );
  });

  test('says all that it changes', () => {
    const text =
      '{ // mine\r\n\t"binary": "x", "local_name": "y", "verb": "a", "verb": "go", "noun_constraints": [{"name": "to", "types": ["p", "q"]}]}';
    const {
      path,
      notes,
      text: converted,
    } = convertToFacet('/w/pkg/manifest.json', readManifest('/w/pkg/manifest.json', text));
    expect(path).toBe('/w/pkg/meta/pkg.cmx');
    expect(converted).toMatch(/^\/\/ mine\r\n\{\r\n\t"program"/);
    expect(notes).toEqual(
      [/URL becomes .*pkg#meta\/pkg\.cmx/, /2 filters/, /"local_name" is carried/, /twice/, /1 comment/].map(
        (note) => expect.stringMatching(note),
      ),
    );
  });

  test.each([
    ['{"binary": 3}', /error at 1:12/],
    ['{"facets": {"fuchsia.module": {"@version": 2}}}', /already/],
  ])('refuses %s', (text, message) => {
    expect(() => convertToFacet(PATH, readManifest(PATH, text))).toThrow(message);
  });
});
