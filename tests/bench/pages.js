// The processor time of one flow through a page, 20 times: as a scenario, and in two kinds of Playwright test.
import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { findBrowser } from '../../scripts/lib/system-packages.js';
import { here, interleave, medians, row, scratch } from './harness.js';

const RUNS = 20;
const ROUNDS = 3;
const WORKERS = '2';
const TASKS = ['Buy tea', 'Call Bo', 'Water the fern'];

const PAGE = `<!doctype html><title>Tasks</title><h1>Tasks</h1>
<form><label>New task <input required></label> <button>Add</button></form><ul></ul><p></p>
<script type="module">
  import { onData, tap } from '/storyscope/page.js';
  const $ = (selector) => document.querySelector(selector);
  onData((tasks) => {
    $('ul').innerHTML = tasks.map((task) => '<li><span>' + task + '</span> <button>Done</button>').join('');
    $('p').textContent = tasks.length + ' left';
  });
  $('form').onsubmit = (event) => (event.preventDefault(), tap('add', $('input').value), ($('input').value = ''));
  $('ul').onclick = ({ target }) => tap('done', target.previousElementSibling.textContent);
</script>`;

const CHANGE = `(tasks, id, value) => (id === 'add' ? [...tasks, value] : tasks.filter((task) => task !== value))`;

const MODULE = `import { startModule } from 'storyscope/sdk';
let tasks = [];
const draw = () => module.show([{ type: 'page', id: 'main', src: 'ui/index.html', data: tasks }]);
const module = startModule({ onIntent: draw, onTap: ({ id, value }) => ((tasks = (${CHANGE})(tasks, id, value)), draw()) });`;

/** For the page alone: what the module does, with no process. */
const STAND_IN = `let tasks = [], draw;
export const onData = (listener) => (draw = listener)(tasks);
export const tap = (id, value) => draw((tasks = (${CHANGE})(tasks, id, value)));`;

const SCENARIO = {
  version: 3,
  drawPages: true,
  steps: [
    { add: { name: 'x', handler: 'tasks' }, expect: { line: '0 left' } },
    ...TASKS.flatMap((text, index) => [
      { type: { in: 'x', into: 'New task', text } },
      { tap: { in: 'x', on: 'Add' }, expect: { line: `${index + 1} left` } },
    ]),
    { tap: { in: 'x', on: 'Done', within: 'Call Bo' }, expect: { line: '2 left' } },
  ],
};

const CLICKS = `await expect(ui.getByText('0 left')).toBeVisible();
  for (const [index, text] of ${JSON.stringify(TASKS)}.entries()) {
    await ui.getByLabel('New task').fill(text);
    await ui.getByRole('button', { name: 'Add' }).click();
    await expect(ui.getByText(index + 1 + ' left')).toBeVisible();
  }
  await ui.getByRole('listitem').filter({ hasText: 'Call Bo' }).getByRole('button').click();
  await expect(ui.getByText('2 left')).toBeVisible();`;

const FILES = {
  'app/storyscope.json': '{}',
  'app/tasks/meta/tasks.cmx': JSON.stringify({
    program: { binary: 'main.mjs' },
    facets: { 'fuchsia.module': { '@version': 2 } },
  }),
  'app/tasks/main.mjs': MODULE,
  'app/tasks/ui/index.html': PAGE,
  'app/a.scenario.yaml': JSON.stringify(SCENARIO),
  'playwright.config.mjs': `export default { fullyParallel: true, use: { workspace: 'app', launchOptions: { executablePath: ${JSON.stringify(findBrowser())} } } };`,
  'plain.spec.mjs': `import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from '@playwright/test';
const server = createServer(({ url }, response) => url === '/'
  ? response.setHeader('content-type', 'text/html').end(${JSON.stringify(PAGE)})
  : response.setHeader('content-type', 'text/javascript').end(${JSON.stringify(STAND_IN)})).listen(0, '127.0.0.1').unref();
await once(server, 'listening');
for (let run = 0; run < ${RUNS}; run++) test('run ' + run, async ({ page: ui }) => {
  await ui.goto('http://127.0.0.1:' + server.address().port);
  ${CLICKS}
});`,
  'console.spec.mjs': `import { expect, test } from 'storyscope/playwright';
for (let run = 0; run < ${RUNS}; run++) test('run ' + run, async ({ host, browserConsole: { stage } }) => {
  await host.story('s').add('x', { handler: 'tasks' });
  await stage.show();
  const ui = stage.surface('x').frame();
  ${CLICKS}
});`,
};

/** Of the whole machine, since a browser's processes are not all waited for. Run it on an idle one. */
const busySeconds = () =>
  cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0) / 1000;

export async function pages() {
  const folder = join(scratch, 'pages');
  for (const [file, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(here('../..'), join(folder, 'node_modules/storyscope'), 'junction');
  symlinkSync(here('../../node_modules/@playwright'), join(folder, 'node_modules/@playwright'), 'junction');
  const timed =
    (script, ...args) =>
    () => {
      const before = busySeconds();
      const { stdout, stderr } = spawnSync(
        process.execPath,
        [here(script), 'test', '--workers', WORKERS, ...args],
        { cwd: folder, encoding: 'utf8' },
      );
      if (!stdout.includes(`${RUNS} passed`)) throw new Error(stdout + stderr);
      return busySeconds() - before;
    };
  const playwright = '../../node_modules/@playwright/test/cli.js';
  const time = medians(
    await interleave(ROUNDS, {
      scenario: timed('../../out/main/cli.cjs', '--workspace', 'app', '--repeat', String(RUNS)),
      plain: timed(playwright, 'plain.spec'),
      console: timed(playwright, 'console.spec'),
    }),
  );
  const measure = `Processor time of ${RUNS} scenarios with pages`;
  return [
    row(`${measure}, to plain Playwright`, [time.scenario, time.plain], 's', { atMost: 1 }),
    row(`${measure}, to \`browserConsole\``, [time.scenario, time.console], 's', { atMost: 0.4 }),
  ];
}
