import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CORKED_BYTES, corking } from '../../../src-main/bus/corking.js';

test('the first write of a burst goes at once, and the rest go together, in order and in bounded parts', async () => {
  const calls: string[][] = [];
  const stream = new Writable({
    writev(chunks, done) {
      calls.push(chunks.map(({ chunk }) => String(chunk).trim()));
      done();
    },
  });
  const joinBurst = corking(stream);
  const write = (text: string) => {
    joinBurst(CORKED_BYTES / 3 - 1);
    stream.write(text);
  };
  write('a');
  expect(calls).toEqual([['a']]);
  for (const text of 'bcdef') write(text);
  await setImmediate();
  write('g');
  expect(calls).toEqual([['a'], ['b', 'c', 'd'], ['e', 'f'], ['g']]);
});
