import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { facet, ROOT, type Files } from './files.js';

/** A package that handles `<name>.run`. */
export function packageOf(name: string, binary: string, source: string): Files {
  return {
    [`${name}/meta/${name}.cmx`]: facet({ [`${name}.run`]: {} }, {}, binary),
    [`${name}/${binary}`]: source,
  };
}

export const answering = (expression: string, before = '') =>
  `import { startModule } from 'storyscope/sdk';\n${before}\nstartModule({ onIntent: async (): Promise<unknown> => (${expression}) });\n`;

const MAIN = `import { Worker } from 'node:worker_threads';
import { once } from 'events';
import { startModule, type Intent } from 'storyscope/sdk';
import { Colour, Point, url } from '../../lib/shapes.js';
import { first } from './cycle-a';
import { indexed } from './folder';
import { aliased } from '@lib/aliased';
import { viaJs } from '../../lib/plain.js';
import { legacy } from '../../lib/legacy.cjs';
import { folder, required } from './common.cjs';
import data from './data.json';
import attributed from './data.json' with { type: 'json' };
import common, { named } from 'common-package';
import { condition, own } from 'dual-package';
import deep from 'common-package/deep';
import addon from 'addon-package';
import { counter } from './counter.ts';

const wrong: number = 'a type error';
const awaited = await Promise.resolve('awaited');
const closed: string[] = [];
{
  using resource = { [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: () => closed.push('closed') };
}
namespace Space { export const value = 'namespace'; }

startModule({
  async onIntent(intent: Intent) {
    const computed = ['.', 'later.js'].join('/');
    (await import(computed)).count();
    const [fromWorker] = await once(new Worker(new URL('./worker.ts', import.meta.url)), 'message');
    return {
      language: [Colour[Colour.Green], new Point(3).x, awaited, Space.value, ...closed, wrong],
      urls: [import.meta.url, url, import.meta.resolve('./later.js')],
      program: process.argv[1],
      imports: [first(), indexed, aliased, viaJs, legacy, data.word, attributed.word],
      commonJs: [folder, ...required, __filename, require('./data.json').word],
      packages: [common.named, named, condition, own, deep, addon],
      dynamic: [counter.count, (await import('dual-package')).condition, fromWorker],
    };
  },
});
`;

/** The module `features`, which uses all that TypeScript modules are promised. */
export const FEATURES: Files = {
  ...packageOf('features', 'src/main.ts', MAIN),
  'features/tsconfig.json': '{ "extends": "../tsconfig.base.json", /* a comment */ }',
  'tsconfig.base.json': { compilerOptions: { paths: { '@lib/*': ['./lib/*'] } } },
  'features/src/cycle-a.ts': `import { second } from './cycle-b'; export const word = 'cycle'; export const first = () => second();`,
  'features/src/cycle-b.ts': `import { word } from './cycle-a'; export const second = (): string => word;`,
  'features/src/folder/index.ts': `export const indexed: string = 'index';`,
  'features/src/data.json': { word: 'json' },
  'features/src/counter.ts': 'export const counter: { count: number } = { count: 0 };',
  'features/src/later.ts': `import { counter } from './counter'; export const count = (): number => (counter.count = 1);`,
  'features/src/worker.ts': `import { parentPort } from 'node:worker_threads'; parentPort!.postMessage('worker' as string);`,
  'features/src/common.cts': `import dual = require('dual-package');
export const folder: string = __dirname;
export const required = [dual.condition, require('@lib/aliased').aliased, require('./data.json').word];`,
  'lib/shapes.ts': `export enum Colour { Red, Green }
export class Point { constructor(readonly x: number) {} }
export const url = import.meta.url;`,
  'lib/shapes.js': `throw new Error('An old build was loaded.');`,
  'lib/aliased.ts': `export const aliased: string = 'alias';`,
  'lib/plain.js': `import { typed } from './typed.mjs'; export const viaJs = typed;`,
  'lib/typed.mts': `export const typed: string = 'through js';`,
  'lib/legacy.cjs': `exports.legacy = require('node:path').basename(__filename);`,
  'features/node_modules/common-package/package.json': { name: 'common-package' },
  'features/node_modules/common-package/index.js': `exports.named = 'named';`,
  'features/node_modules/common-package/deep.js': `module.exports = 'deep';`,
  'features/node_modules/dual-package/package.json': {
    exports: { import: './index.mjs', require: './index.cjs' },
  },
  'features/node_modules/dual-package/index.mjs': `export const condition = 'import', own = import.meta.url;`,
  'features/node_modules/dual-package/index.cjs': `exports.condition = 'require';`,
  'features/node_modules/addon-package/index.js': `const { DatabaseSync } = require(${JSON.stringify(join(ROOT, 'node_modules/@photostructure/sqlite'))});
module.exports = new DatabaseSync(':memory:').prepare("select 'native' as word").get().word;`,
};

export function featuresResult(root: string) {
  const urlOf = (path: string) => pathToFileURL(join(root, path)).href;
  return {
    language: ['Green', 3, 'awaited', 'namespace', 'closed', 'a type error'],
    urls: ['features/src/main.ts', 'lib/shapes.ts', 'features/src/later.ts'].map(urlOf),
    program: join(root, 'features/src/main.ts'),
    imports: ['cycle', 'index', 'alias', 'through js', 'legacy.cjs', 'json', 'json'],
    commonJs: [
      join(root, 'features/src'),
      'require',
      'alias',
      'json',
      join(root, 'features/src/main.ts'),
      'json',
    ],
    packages: [
      'named',
      'named',
      'import',
      urlOf('features/node_modules/dual-package/index.mjs'),
      'deep',
      'native',
    ],
    dynamic: [1, 'import', 'worker'],
  };
}
