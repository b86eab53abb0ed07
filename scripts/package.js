// npm run package [-- arguments for electron-builder, such as --dir, --linux, --mac or --win]
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { appTargets } from './lib/app-targets.js';
import { mustRun, npm, root, run, tool } from './lib/run.js';
import { ensureBuilt } from './lib/setup.js';

const SQLITE = '@photostructure/sqlite';
const FOLDERS = ['resources', 'out/main', 'out/preload', 'out/renderer', 'out/sdk', 'out/types'];

/**
 * @param {string} folder
 * @returns {{name: string, productName: string, description: string, license: string, main: string, version: string, dependencies?: Record<string, string>}}
 */
function manifestOf(folder) {
  return JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
}

/**
 * @param {string} name
 * @returns {string[]} The folders of an installed package and of those it depends on.
 */
function withDependencies(name) {
  const folder = `node_modules/${name}`;
  return [folder, ...Object.keys(manifestOf(folder).dependencies ?? {}).flatMap(withDependencies)];
}

/**
 * @param {string[]} args electron-builder's.
 * @returns {string[]} The packages that hold esbuild's binary for the systems that these ask for.
 */
function esbuildBinaries(args) {
  /** @type {(flags: Record<string, RegExp>, otherwise: string) => string[]} */
  const asked = (flags, otherwise) => {
    const found = Object.entries(flags).filter(([, flag]) => args.some((arg) => flag.test(arg)));
    return found.length > 0 ? found.map(([value]) => value) : [otherwise];
  };
  const platforms = { linux: /^--linux|^-[mw]*l/, darwin: /^--mac|^-[lw]*m/, win32: /^--win|^-[lm]*w/ };
  const processors = { x64: /^--(?:x64|universal)/, arm64: /^--(?:arm64|universal)/ };
  return asked(platforms, process.platform).flatMap((platform) =>
    asked(processors, process.arch).map((processor) => `@esbuild/${platform}-${processor}`),
  );
}

await ensureBuilt();
const { name, productName, description, license, main, version } = manifestOf('.');
const ownElectron = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const build = {
  appId: 'dev.storyscope.console',
  icon: 'resources/icons/icon.png',
  directories: { output: join(root, 'dist') },
  // Named one by one, since the default set leaves out declaration files, and workspaces get the SDK's.
  files: [
    'package.json',
    'LICENSE',
    `!node_modules/${SQLITE}/src`,
    ...FOLDERS.map((from) => ({ from, to: from })),
  ],
  // Outside the archive, since its binary is run, and a module that is started by hand runs on plain Node.
  extraResources: [{ from: 'tools/node_modules', to: 'node_modules' }],
  electronVersion: manifestOf('node_modules/electron').version,
  electronDist: ownElectron && resolve(ownElectron),
  // SQLite comes prebuilt for every platform, on Node-API.
  npmRebuild: false,
  publish: null,
  ...appTargets(process.env),
};

// The npm package depends on `electron`, which an app must not, so the app gets a manifest of its own.
const staging = mkdtempSync(join(tmpdir(), 'storyscope-app-'));
for (const path of ['LICENSE', ...FOLDERS, ...withDependencies(SQLITE)])
  cpSync(join(root, path), join(staging, path), { recursive: true });
const tools = join(staging, 'tools');
const binaries = esbuildBinaries(process.argv.slice(2));
if (binaries.every((binary) => existsSync(join(root, 'node_modules', binary)))) {
  for (const one of ['esbuild', ...binaries])
    cpSync(join(root, 'node_modules', one), join(tools, 'node_modules', one), { recursive: true });
} else {
  const wanted = ['esbuild', ...binaries].map(
    (one) => `${one}@${manifestOf('node_modules/esbuild').version}`,
  );
  // npm refuses a package for another system unless it is forced.
  await mustRun(
    ...npm(
      'install',
      '--prefix',
      tools,
      '--force',
      '--ignore-scripts',
      '--omit=optional',
      '--no-bin-links',
      ...wanted,
    ),
  );
}
const dependencies = { [SQLITE]: manifestOf(`node_modules/${SQLITE}`).version };
const author = 'The Storyscope authors';
writeFileSync(
  join(staging, 'package.json'),
  JSON.stringify({ name, productName, description, license, main, version, author, dependencies, build }),
);
process.exitCode = await run(
  ...tool('electron-builder/cli.js', '--projectDir', staging, ...process.argv.slice(2)),
);
rmSync(staging, { recursive: true, force: true });
