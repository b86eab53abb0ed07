// The ways into the package: its commands, its exports, and what each of those gives at run time.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { read, ROOT } from '../../support/files.js';
import { breaksByName, mapValues, missingFrom } from './records.js';

export const MANIFEST = JSON.parse(read(ROOT, 'package.json'));

const exists = (target: string) => existsSync(join(ROOT, target.includes('*') ? dirname(target) : target));
const loaded = new Map<string, string[]>();

/** In a process of its own, since Playwright does not load beside Vitest. */
function namesIn(target: string) {
  if (!loaded.has(target)) {
    const load = target.endsWith('.mjs') ? 'import' : 'require';
    const script = `(async () => console.log(JSON.stringify(Object.keys(await ${load}(process.argv[1])))))()`;
    const names = execFileSync(process.execPath, ['-e', script, target], { cwd: ROOT, encoding: 'utf8' });
    loaded.set(target, JSON.parse(names));
  }
  return loaded.get(target);
}

/** Where a target lies is the package's own business, as long as it is there. */
export function packageSurface({ name, bin, exports } = MANIFEST) {
  const present = (targets: object) =>
    Object.fromEntries(Object.entries(targets).filter(([, to]) => exists(to)));
  const entries = Object.entries(exports).map(([path, targets]) => [
    name + path.slice(1),
    mapValues(present(typeof targets === 'string' ? { default: targets } : targets), (target) =>
      /\.[cm]js$/.test(target) ? namesIn(target) : [],
    ),
  ]);
  return { bin: mapValues(present(bin), () => []), ...Object.fromEntries(entries) };
}

export function packageBreaks(released, today) {
  return breaksByName(released, today, '', (old, current, entry) =>
    breaksByName(old, current, `${entry} `, (oldNames, names, place) => missingFrom(names, oldNames, place)),
  );
}
