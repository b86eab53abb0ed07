import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  cli,
  codesOf,
  rawSocket,
  read,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';
import { desk, failuresIn, scenarios, send, testIn } from '../../support/scenarios.js';

const PASSWORD = 'Zq7/k2 xW!9mPv4-a-long-tail-that-a-preview-would-cut-off';
const story = 's';
const APP = {
  ...desk({
    open: `await show({ type: 'input', id: 'password', label: 'Password' });`,
    password: `const basic = Buffer.from('ann:' + word).toString('base64');
      console.log('POST', new URLSearchParams({ word }).toString(), basic);
      await show('The latest is ' + word, 'Basic ' + basic, word === process.env.MAIL_PASSWORD ? 'Right' : 'Wrong');`,
    boom: `throw new Error('refused ' + encodeURIComponent(process.env.MAIL_PASSWORD));`,
  }),
  'storyscope.json': { secrets: ['MAIL_PASSWORD'] },
  '.env': `OTHER=x\nMAIL_PASSWORD="${PASSWORD}" # a comment\n`,
};
/** Its start as it is, in a URL, and within base64. */
const LEAK = new RegExp(`Zq7|${Buffer.from(`ann:${PASSWORD}`).toString('base64').slice(8, 16)}`);

test('a recording has variables, and no shared file or output has the secret in any form', async () => {
  const { add, call, root } = await startHost(APP);
  await add('x', { action: 'open' });
  await call('view.tap', { story, path: ['x'], id: 'password', value: PASSWORD });
  const { file } = await call('scenario.record', { story, name: 'played' });
  expect(read(root, file)).toMatch(
    /version: 3[^]*text: "?\$\{env.MAIL_PASSWORD\}[^]*The latest is \$\{env.MAIL_PASSWORD\}/,
  );
  const shared = [
    read(root, file),
    (await call('story.mermaid', { story })).text,
    (await call('story.playwright', { story })).text,
  ];
  expect(
    cli(['test'], { cwd: root, env: { ...process.env, MAIL_PASSWORD: 'another-one-in-CI' } }).status,
  ).toBe(0);

  writeFiles(root, {
    'desk/main.mjs': read(root, 'desk/main.mjs').replace('The latest is', 'It is now'),
    ...scenarios({ thrown: [send('boom')] }),
  });
  const runs = [
    testIn(root, '--html', 'storyscope-results/report.html', '--junit', 'storyscope-results/junit.xml'),
    testIn(root, '--json', '--update'),
    cli(['explore', '--seed', '1', '--steps', '20'], { cwd: root }),
  ];
  expect(runs.map(({ status }) => status)).toEqual([1, 1, 1]);
  expect(read(root, file)).toContain('It is now ${env.MAIL_PASSWORD}');
  const results = readdirSync(join(root, 'storyscope-results'));
  expect(results.map((name) => name.split('.').pop())).toEqual(
    expect.arrayContaining(['html', 'xml', 'jsonl', 'yaml']),
  );
  shared.push(
    ...runs.map(({ stdout, stderr }) => stdout + stderr),
    ...results.map((name) => read(root, 'storyscope-results', name)),
  );
  expect(shared.filter((text) => !text.includes('MAIL_PASSWORD'))).toEqual([
    expect.stringMatching(/^sequenceDiagram/),
  ]);
  for (const text of [...shared, read(root, file)]) expect(text).not.toMatch(LEAK);
});

test('a window gets placeholders until it asks, and may send them back', async () => {
  const { add, call, host } = await startHost(APP);
  const { ask } = await rawSocket(host.url);
  await ask('hello', { protocol: 1, token: host.token, features: ['secrets'] });
  await add('x', { action: 'open' });
  await ask('view.tap', { story, path: ['x'], id: 'password', value: '[secret:MAIL_PASSWORD]' });
  const seen = async () => {
    const answers = [];
    for (const method of ['story.stage', 'story.timeline', 'story.logs', 'story.events'])
      answers.push(await ask(method, { story }));
    return JSON.stringify(answers);
  };
  expect(await seen()).toContain('"Right"');
  expect(await seen()).not.toMatch(LEAK);
  expect(
    JSON.stringify(await ask('story.addModule', { story, name: 'x', intent: { action: 'boom' } })),
  ).toContain('refused [secret:');
  expect(JSON.stringify(await call('story.stage', { story }))).toContain(PASSWORD);
  await ask('secrets.show', { enabled: true });
  expect(await seen()).toContain(PASSWORD);
});

test('a missing or unlisted secret is named, and a short one is masked only as a whole value', () => {
  const typing = (name: string) => [
    send('open'),
    {
      type: { in: 'x', into: 'Password', text: `\${env.${name}}` },
      expect: { line: `The latest is \${env.${name}}` },
    },
  ];
  const root = workspaceWith({
    ...APP,
    '.env': '',
    '.git/HEAD': '',
    ...scenarios({ typed: typing('MAIL_PASSWORD') }),
  });
  expect(failuresIn(root).typed.message).toContain('The secret MAIL_PASSWORD is not set');

  writeFiles(root, { '.env': 'MAIL_PASSWORD=test' });
  const { status, stderr } = testIn(root);
  expect(status).toBe(0);
  expect(stderr).toMatch(/under 8 characters[^]*git does not ignore it/);
  writeFiles(root, scenarios({ typed: typing('OTHER') }));
  expect(codesOf(root)).toEqual(['unknown-variable', 'unknown-variable']);
});

test('secrets that are words of Storyscope damage neither a run nor its trace', async () => {
  const words = [
    'intent',
    'result',
    'text',
    'input',
    'view',
    'running',
    'passed',
    'failed',
    'stdout',
    'add',
    'reused',
  ];
  const root = workspaceWith({
    ...APP,
    'storyscope.json': { secrets: words },
    '.env': words.map((word) => `${word}=${word}`).join('\n'),
    ...scenarios({
      right: [send('open'), { type: { in: 'x', into: 'Password', text: 'a' }, expect: { line: 'Wrong' } }],
      wrong: [send('open'), { type: { in: 'x', into: 'Password', text: 'a' }, expect: { line: 'Right' } }],
    }),
  });
  expect(failuresIn(root)).toEqual({
    right: null,
    wrong: expect.objectContaining({ expected: 'Right' }),
  });
  const trace = readdirSync(join(root, 'storyscope-results')).find((name) => name.endsWith('.jsonl'))!;
  expect(read(root, 'storyscope-results', trace)).not.toContain('[secret:');
});
