import { PassThrough, Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Secrets } from '../../../src-main/common/secrets/secrets.js';
import { Output } from '../../../src-main/launcher/output.js';

test('output is caught up with even if a busy machine keeps the host from running for a while', async () => {
  const lines: string[] = [];
  const output = new Output(1e6, {
    line(_stream, text) {
      if (text === 'stall') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
      return lines.push(text);
    },
    dropped: () => undefined,
  });
  const pipe = new PassThrough();
  void output.read('stdout', pipe);
  pipe.write(`stall\n${'filler\n'.repeat(1000)}last\n`);
  await output.caughtUp();
  expect(lines.at(-1)).toBe('last');
});

test.each([1000, 16_390, 65_536, 200_000])(
  'a long line that comes in chunks of %i is never cut within a secret',
  async (size) => {
    const secrets = new Secrets({ KEY: 'Zq7k2xW9mPv4' });
    const written = '.Zq7k2xW9mPv4'.repeat(10_000);
    const lines: string[] = [];
    const sink = {
      line(_stream: string, text: string, replaces = lines.length) {
        lines[replaces] = text;
        return replaces;
      },
      dropped: () => undefined,
    };
    const chunks = written.match(new RegExp(`.{1,${size}}`, 'g'))!;
    await new Output(1e6, sink, secrets).read('stdout', Readable.from(chunks));
    expect(lines.length).toBeGreaterThan(7);
    expect(secrets.mask(lines).join('')).toBe('.[secret:KEY]'.repeat(10_000));
  },
);
