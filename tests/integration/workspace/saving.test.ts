import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failureOf, read, startHost, utf16, writeFiles } from '../../support/harness.js';

describe('saving', () => {
  const file = 'a/meta/module';

  test('replaces the file in one step, keeping its encoding and permissions', async () => {
    const { root, call } = await startHost({ [file]: utf16('{"binary": "é"}').swap16() });
    chmodSync(join(root, file), 0o640);
    const before = statSync(join(root, file));
    const { disk } = await call('file.read', { file });
    await call('file.save', { file, text: '{"binary": "ü"}', base: disk!.hash });
    const after = statSync(join(root, file));
    expect(readFileSync(join(root, file))).toEqual(utf16('{"binary": "ü"}').swap16());
    expect([after.mode, after.ino === before.ino, readdirSync(join(root, 'a/meta'))]).toEqual([
      before.mode,
      false,
      ['module'],
    ]);
  });

  test('compares content, not time: a touched file saves, a changed one does not', async () => {
    const { root, call } = await startHost({ [file]: '{"binary": "one"}' });
    const base = (await call('file.read', { file })).disk!.hash;
    writeFiles(root, { [file]: '{"binary": "two"}' });
    expect(await call('file.save', { file, text: 'mine', base })).toMatchObject({
      saved: false,
      disk: { text: '{"binary": "two"}' },
    });
    expect(read(root, file)).toBe('{"binary": "two"}');
    writeFiles(root, { [file]: '{"binary": "one"}' });
    expect((await call('file.save', { file, text: 'mine', base })).saved).toBe(true);
  });

  test('a legacy code page is kept until the user asks for UTF-8', async () => {
    const { root, call } = await startHost({ [file]: Buffer.from('{"binary": "caf\xe9"}', 'latin1') });
    const { text, hash: base } = (await call('file.read', { file })).disk!;
    expect((await failureOf(call('file.save', { file, text: `${text} // 家`, base }))).message).toContain(
      'UTF-8',
    );
    await call('file.save', { file, text, base, toUtf8: true });
    expect(read(root, file)).toBe('{"binary": "café"}');
  });
});
