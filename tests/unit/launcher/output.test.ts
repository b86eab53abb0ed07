import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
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
