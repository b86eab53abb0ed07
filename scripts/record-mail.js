// Records the mail example's scenarios again, by playing it in real Electron.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runWithDesktop } from './lib/desktop-environment.js';
import { MAIL_PLAYS, MailPlayer } from './lib/mail-plays.js';
import { root } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

if (!process.argv.includes('--on-display')) {
  await ensureBuilt();
  process.exit(await runWithDesktop(process.execPath, [fileURLToPath(import.meta.url), '--on-display']));
}

process.env.MAIL_PASSWORD = 'correct-horse';

const { createSandbox, launchDesktop } = await import('storyscope/playwright');
const example = join(root, 'resources', 'mail');
const sandbox = createSandbox(example, true);
rmSync(join(sandbox.workspace, 'scenarios'), { recursive: true, force: true });
const desktop = await launchDesktop(sandbox);
try {
  const { client } = desktop;
  const { page } = desktop.window;
  await page.setViewportSize({ width: 1600, height: 1000 });
  for (const [story, play] of Object.entries(MAIL_PLAYS)) {
    await client.call('story.create', { story, fresh: true });
    await client.addModule(story, 'inbox', { action: 'mail.open' });
    await page.getByRole('heading', { name: story }).waitFor();
    await desktop.window.stage.show();
    await play(new MailPlayer(desktop, story));
    // The right password is a secret of the settings already, so these are the wrong ones.
    const { passwords: wrong } = await client.call('scenario.passwords', { story });
    const passwords = Object.fromEntries(
      wrong.map(({ name }) => [name, { keep: /** @type {const} */ ('scenario') }]),
    );
    const { file, notes } = await client.call('scenario.record', { story, name: story, passwords });
    console.log([file, ...notes].join('\n  '));
  }
  rmSync(join(example, 'scenarios'), { recursive: true, force: true });
  cpSync(join(sandbox.workspace, 'scenarios'), join(example, 'scenarios'), { recursive: true });
} finally {
  await desktop.close();
  sandbox.remove();
}
