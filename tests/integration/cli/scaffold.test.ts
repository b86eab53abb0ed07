import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, startHost, workspaceWith } from '../../support/harness.js';

describe('init and new', () => {
  test('make a clean workspace whose modules run with no install', async () => {
    const root = join(workspaceWith({}), 'fresh');
    expect(cli(['init', root]).status).toBe(0);
    expect(cli(['new', 'météo', '--action', 'org.x.forecast'], { cwd: root }).status).toBe(0);
    expect(cli(['test'], { cwd: root }).stdout).toContain('1 passed, 0 failed');
    expect(cli(['check', root, '--strict']).stdout).toContain('2 modules: 0 errors, 0 warnings');
    const { add } = await startHost(root);
    for (const action of ['com.example.hello', 'org.x.forecast']) {
      expect((await add(action, { action, parameters: { text: { value: 'Ada' } } })).result).toEqual({
        greeting: 'Hello, Ada!',
        count: 1,
      });
    }
  });

  test('overwrite nothing, and stay in the workspace', () => {
    const root = workspaceWith({ 'storyscope.json': '{}', 'taken/file': '' });
    for (const args of [
      ['init'],
      ['init', '--example'],
      ['new', 'taken'],
      ['new', '../out'],
      ['new', 'ok', '--action', 'é'],
    ])
      expect(cli(args, { cwd: root }).status).toBe(1);
    expect([readdirSync(root).sort(), readdirSync(join(root, '..'))]).toEqual([
      ['storyscope.json', 'taken'],
      ['workspace'],
    ]);
  });
});
