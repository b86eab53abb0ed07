import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Secrets } from '../../../src-main/common/secrets/secrets.js';

const PASSWORD = 'p/ss w0rd!"é&';
const secrets = new Secrets({ PASSWORD, USER: 'ann@example.com', PIN: 'test', UNSET: null });
const base64 = (text: string) => Buffer.from(text).toString('base64');

test.each([
  [`is ${PASSWORD}.`, 'is [secret:PASSWORD].'],
  [`?p=${encodeURIComponent(PASSWORD)}&a`, '?p=[secret:PASSWORD:url]&a'],
  [new URLSearchParams({ p: PASSWORD }).toString(), 'p=[secret:PASSWORD:form]'],
  [JSON.stringify({ p: PASSWORD }), '{"p":"[secret:PASSWORD:json]"}'],
  [Buffer.from(PASSWORD).toString('hex'), '[secret:PASSWORD:hex]'],
  [`is ${base64(PASSWORD)}`, 'is [secret:PASSWORD:base64]'],
  [`Basic ${base64(`ann@example.com:${PASSWORD}`)}`, 'Basic [secret:USER:base64:<USER>:<PASSWORD>]'],
  ['test', '[secret:PIN]'],
  ['got "test", the latest test', 'got "[secret:PIN]", the latest test'],
])('%s is masked, and revealed again', (text, masked) => {
  expect(secrets.mask({ text })).toEqual({ text: masked });
  expect(secrets.mask(masked)).toBe(masked);
  expect(secrets.reveal(masked)).toBe(text);
});

test.each([
  'p/ss%20w0rd%21%22%c3%a9%26',
  encodeURIComponent(encodeURIComponent(PASSWORD)),
  'p\\/ss w0rd!\\"\\u00e9&',
  'p/ss w0rd!&quot;&#233;&amp;',
  base64(JSON.stringify({ password: PASSWORD })),
  base64(new URLSearchParams({ password: PASSWORD }).toString()),
  encodeURIComponent(JSON.stringify(PASSWORD).slice(1, -1)),
  Buffer.from(JSON.stringify({ sub: 'ann@example.com' })).toString('base64url'),
])('%s is masked, and cannot be revealed', (text) => {
  expect(secrets.mask(text)).toMatch(/^\[secret:\w+:encoded\]$/);
  expect(() => secrets.reveal(secrets.mask(text))).toThrow('cannot be made again');
});

test('keys and values that were cut short are masked, and other text stays whole', () => {
  expect(
    secrets.mask({ [PASSWORD]: 1, test: 'latest', message: `got "${PASSWORD.slice(0, 6)}…"`, text: 'ann@…' }),
  ).toEqual({
    '[secret:PASSWORD]': 1,
    test: 'latest',
    message: 'got "[secret:PASSWORD:encoded]…"',
    text: 'ann@…',
  });
  expect(() => secrets.valueOf('UNSET')).toThrow('UNSET is not set');
});

test("a secret's lines are masked one by one, and the host's fixed words stay whole", () => {
  const odd = new Secrets({ KEY: 'first-line\r\n  second-line', WORD: 'failed' });
  expect(odd.mask(['first-line', 'then second-line'])).toEqual([
    '[secret:KEY:encoded]',
    'then [secret:KEY:encoded]',
  ]);
  expect(odd.mask({ state: 'failed', value: 'failed' })).toEqual({ state: 'failed', value: '[secret:WORD]' });
});

test('any secret is gone from any text around it, plain or in base64', () => {
  fc.assert(
    fc.property(
      fc.string({ minLength: 12, unit: 'grapheme' }),
      fc.string(),
      fc.string(),
      (value, before, after) => {
        const one = new Secrets({ X: value });
        expect(one.mask(before + value + after)).not.toContain(value);
        expect(one.mask(` ${base64(before + value + after)} `)).toMatch(
          /^ [\w+/]*\[secret:X:.*\][\w+/=]* $/s,
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});
