// The picture of docs/agents.md, made from that guide's own examples.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createSandbox, launchDesktop } from 'storyscope/playwright';
import { root } from './run.js';

/**
 * @param {string} path
 * @param {{ width: number, height: number }} size
 * @returns {Promise<void>}
 */
export async function pictureAgents(path, size) {
  const folder = mkdtempSync(join(tmpdir(), 'storyscope-'));
  const guide = readFileSync(join(root, 'docs', 'agents.md'), 'utf8');
  for (const [, file = '', text = ''] of guide.matchAll(/^```\w+ file=(\S+)\n([^]*?)^```$/gm)) {
    mkdirSync(dirname(join(folder, 'login', file)), { recursive: true });
    writeFileSync(join(folder, 'login', file), text);
  }
  const sandbox = createSandbox(join(folder, 'login'), true);
  const { window, client, close } = await launchDesktop(sandbox);
  try {
    const { page, stage, timeline } = window;
    await page.setViewportSize(size);
    for (const story of ['home', 'work']) await client.addModule(story, 'inbox', { action: 'mail.open' });
    await page.getByRole('heading', { name: 'work' }).waitFor();
    await stage.type('inbox', 'Password', 'correct-horse');
    await stage.surface('inbox').getByText('Hello, Ann').waitFor();
    await timeline.lane('agent:account').click();
    await timeline.inspector.getByText('"Ann"').waitFor();
    await page.screenshot({ path });
  } finally {
    await close();
    sandbox.remove();
    rmSync(folder, { recursive: true });
  }
}
