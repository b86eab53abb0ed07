import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  cli,
  codesOf,
  facet,
  puppet,
  startHost,
  urlOf,
  utf16,
  workspaceWith,
} from '../../support/harness.js';

describe('storyscope.json', () => {
  const resolve = (settings: string | Buffer) =>
    cli([
      'resolve',
      '--json',
      '--intent',
      '{"action":"go"}',
      '--workspace',
      workspaceWith({ 'a/meta/a.cmx': facet({ go: { to: 'place' } }), 'storyscope.json': settings }),
    ]);

  test.each([
    utf16('{"matching": "lenient"}'),
    '\ufeff{\r\n\t// why\r\n\t"matching": "lenient",\r\n}',
    '{"Matching": "lenient"}',
  ])('is read as people save it: %#', (settings) => {
    expect(resolve(settings).json.status).toBe('OK');
  });

  test.each([
    ['{“matching”: "lenient"}', /1:2: error: .*curly quotes/],
    ['{"matching": "Lenient"}', /Did you mean "lenient"/],
    ['{"version": "1"}', /Remove the quotes/],
    ['{"version": 2}', /version 2; this Storyscope reads up to 1/],
    ['{"modules": {"a": {"command": "node x.js"}}}', /never a shell string/],
    ['{"limits": {"processes": 0}}', /at least 1/],
  ])('%s stops the command with its cause', (settings, message) => {
    expect(resolve(settings)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  test('a key or module name that means nothing gets a warning', () => {
    expect(
      codesOf(
        workspaceWith({
          ...puppet('maps'),
          'storyscope.json': { defaults: { go: 'mpas' }, modules: { maps: { comand: ['x'] } } },
        }),
      ),
    ).toEqual(['unknown-module', 'unknown-key']);
  });

  test('setting a default keeps its comments and encoding', async () => {
    const { root, call } = await startHost({
      ...puppet('a'),
      'storyscope.json': utf16('{\r\n\t// mine\r\n\t"version": 1\r\n}'),
    });
    await call('workspace.setDefault', { action: 'a.run', handler: urlOf('a') });
    expect(readFileSync(join(root, 'storyscope.json'))).toEqual(
      utf16('{\r\n\t// mine\r\n\t"version": 1,\r\n\t"defaults": {\r\n\t\t"a.run": "a"\r\n\t}\r\n}'),
    );
  });
});
