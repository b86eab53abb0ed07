import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConsoleWindow, launchDesktop } from 'storyscope/playwright';
import { FAILING_SUITE, HOSTILE } from '../../support/failing-suite.js';
import { CLI, expect, test, writeFiles } from '../fixtures.js';

/** The trace that `storyscope test` leaves of a scenario. */
function traceOf(root: string, file: string) {
  writeFiles(root, FAILING_SUITE);
  const { stdout } = spawnSync(process.execPath, [CLI, 'test', file, '--json'], {
    cwd: root,
    encoding: 'utf8',
  });
  return join(root, JSON.parse(stdout).scenarios[0].trace);
}

const bannerOf = ({ page }: ConsoleWindow) => page.getByRole('region', { name: 'Failure' });

async function expectToBeOnTheFailure(window: ConsoleWindow) {
  const banner = bannerOf(window);
  await expect(banner).toContainText('“Dinner” failed at step 2: Book a table');
  await expect(banner.getByRole('listitem')).toHaveText([/table\.note.*for two.*for four/]);
  const selected = window.timeline.rows.and(window.page.locator('[aria-selected="true"]'));
  await expect(selected).toContainText('reused');
  await expect(selected).toBeInViewport();
  await expect(window.stage.surface('list')).toContainText('Booked');
  await expect(window.stage.surface('list')).not.toContainText('stopped');
  await expect(window.stage.surface('list/map')).toContainText('A map');
}

test("a failure's trace opens on its step with a banner, and again after a restart", async ({
  desktop,
  sandbox,
}, testInfo) => {
  const { window } = desktop;
  const trace = traceOf(testInfo.outputPath('suite'), '3.scenario.yaml');
  const [chooser] = await Promise.all([
    window.page.waitForEvent('filechooser'),
    window.page.getByRole('button', { name: 'Open a trace' }).click(),
  ]);
  await chooser.setFiles(trace);
  await expectToBeOnTheFailure(window);

  await window.timeline.rows.filter({ hasText: 'launched' }).first().click();
  await expect(window.stage.surface('list')).not.toContainText('Booked');
  await bannerOf(window).getByRole('button', { name: 'Show the failure' }).click();
  await expectToBeOnTheFailure(window);

  await desktop.close();
  const again = await launchDesktop(sandbox);
  try {
    await expectToBeOnTheFailure(again.window);
  } finally {
    await again.close();
  }
});

test('a trace opens by drop, its text stays text, and another file is refused', async ({
  desktop: { window },
}, testInfo) => {
  const { page } = window;
  const root = testInfo.outputPath('suite');
  const session = await page.context().newCDPSession(page);
  async function drop(file: string) {
    const drag = { x: 500, y: 300, data: { items: [], files: [file], dragOperationsMask: 1 } };
    await session.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag });
    await expect(page.getByText('Drop a trace to open it')).toBeVisible();
    await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag });
    await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag });
    await session.send('Input.dispatchDragEvent', { type: 'drop', ...drag });
    await expect(page.getByText('Drop a trace to open it')).toBeHidden();
  }

  await drop(traceOf(root, '4.scenario.yaml'));
  await expect(bannerOf(window)).toContainText(`“${HOSTILE}” failed at step 3`);
  await drop(traceOf(root, '3.scenario.yaml'));
  await expectToBeOnTheFailure(window);
  await drop(join(root, '3.scenario.yaml'));
  await expect(page.getByText('This is not a Storyscope trace')).toBeVisible();
});

test('"storyscope FILE" opens on a failure that is far from either end of the timeline', async ({
  host: { client },
  page,
}, testInfo) => {
  for (let count = 1; count <= 400; count++) {
    await client.addModule('s', 'x', { action: `nobody.does.a${count}` }).catch(() => undefined);
    if (count === 150)
      await client.call('story.note', { story: 's', text: '', failure: { headline: 'It went wrong' } });
  }
  const file = testInfo.outputPath('long.trace.jsonl');
  for (let cursor: number[] | null | undefined; cursor !== null;) {
    const piece = await client.call('trace.export', { story: 's', cursor });
    writeFileSync(file, piece.text, { flag: 'a' });
    cursor = piece.cursor;
  }

  // Without Electron, the console is served to a browser.
  const child = spawn(process.execPath, [CLI, file, '--port', '0'], {
    env: { ELECTRON_OVERRIDE_DIST_PATH: '/nowhere', XDG_CONFIG_HOME: testInfo.outputPath('user') },
  });
  const exited = once(child, 'exit');
  try {
    let printed = '';
    child.stdout.on('data', (text) => {
      printed += text;
    });
    await expect.poll(() => printed).toContain('Bus');
    await page.goto(/http:\S+/.exec(printed)![0]);
    const window = new ConsoleWindow(page);
    await expect(bannerOf(window)).toHaveText('It went wrong');
    const selected = window.timeline.rows.and(page.locator('[aria-selected="true"]'));
    await expect(selected).toContainText('a150');
    await expect(selected).toBeInViewport();
  } finally {
    child.kill('SIGTERM');
    await exited;
  }
});
