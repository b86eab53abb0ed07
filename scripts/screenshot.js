// Makes the pictures in docs, and the app's icon from its SVG, in real Electron.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runWithDesktop } from './lib/desktop-environment.js';
import { root } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

if (!process.argv.includes('--on-display')) {
  await ensureBuilt();
  process.exit(await runWithDesktop(process.execPath, [fileURLToPath(import.meta.url), '--on-display']));
}

const { createSandbox, launchDesktop } = await import('storyscope/playwright');
const { pictureDebugging } = await import('./lib/debugging-pictures.js');
const { picturePageFailure, pictureQa } = await import('./lib/qa-pictures.js');
const { pictureAgents } = await import('./lib/agents-picture.js');
await pictureAgents(join(root, 'docs', 'agents.png'), { width: 1280, height: 720 });
await pictureDebugging(join(root, 'docs', 'debugging'), { width: 1180, height: 700 });
await pictureQa(join(root, 'docs', 'qa'), { width: 1280, height: 800 });
await picturePageFailure(join(root, 'docs', 'qa', 'page-failure.png'), { width: 1280, height: 800 });

const sandbox = createSandbox(join(root, 'resources', 'example'), true);
const desktop = await launchDesktop(sandbox);
try {
  const { page, timeline, stage, composer, index } = desktop.window;
  await page.setViewportSize({ width: 1280, height: 800 });
  await desktop.client.call('workspace.playTour', {});
  await stage.tap('list', 'Saffron Garden');
  await stage.surface('list/directions').frame().getByText('Saffron Garden').waitFor();
  await timeline.lane('list/directions').click();
  await timeline.inspector.getByRole('region', { name: 'Lives' }).waitFor();
  // Until the map has moved.
  await page.waitForTimeout(1000);
  await page.screenshot({ path: join(root, 'docs', 'screenshot.png') });

  await page.getByRole('tab', { name: 'Stage' }).click();
  await page.waitForTimeout(500);
  await stage.root.screenshot({ path: join(root, 'docs', 'pages.png') });

  await page.getByRole('tab', { name: 'Timeline' }).click();
  const type = 'com.fuchsia.geolocation';
  const start = { type, value: { name: 'Home', lat: 37.3947, lng: -122.0763 } };
  const end = { type, value: { name: 'Pier', lat: 37.8, lgn: -122.4 } };
  const intent = { action: 'com.fuchsia.navigate', parameters: { start, end } };
  await desktop.client.addModule('dinner', 'way', intent).catch(() => undefined);
  await composer.compose(intent, { name: 'way' });
  await composer.forecast.getByText('TYPE_MISMATCH').waitFor();
  await index.root.getByRole('button', { name: 'By type' }).click();
  await timeline.rows.filter({ hasText: '/lgn' }).waitFor();
  await composer.value('end').scrollIntoViewIfNeeded();
  await page.screenshot({ path: join(root, 'docs', 'entity-types.png') });

  const icons = join(root, 'resources', 'icons');
  await page.setViewportSize({ width: 512, height: 512 });
  await page.setContent(`<body style="margin: 0">${readFileSync(join(icons, 'icon.svg'), 'utf8')}</body>`);
  await page.screenshot({ path: join(icons, 'icon.png'), omitBackground: true });
} finally {
  await desktop.close();
  sandbox.remove();
}
