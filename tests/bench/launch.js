import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { connect } from 'storyscope/sdk';
import { here, interleave, medians, row, scratch } from './harness.js';

const ROUNDS = 31;
const SIZES = { 'one file': 0, '21 files': 20 };

function sourcesOf(imports, extension) {
  const parts = Array.from({ length: imports }, (_, n) => `part${n}`);
  const main = `import { startModule } from 'storyscope/sdk';
${parts.map((part) => `import { ${part} } from './${part}.${extension}';`).join('\n')}
enum Sky { Clear, Grey }
startModule({ onIntent: (): unknown => [Sky.Clear, ${parts.map((part) => `${part}()`).join(', ')}] });`;
  const sourceOf = (part) => `class Box { constructor(readonly size: number) {} }
export const ${part} = (): number => new Box(1).size;`;
  return [['main', main], ...parts.map((part) => [part, sourceOf(part)])];
}

/** The JavaScript is the TypeScript with its types taken out, and has no source map to read. */
function writeModule(workspace, name, imports, language) {
  const isTyped = language === 'ts';
  mkdirSync(join(workspace, name, 'meta'), { recursive: true });
  const manifest = {
    program: { binary: `main.${language}` },
    facets: { 'fuchsia.module': { '@version': 2 } },
  };
  writeFileSync(join(workspace, name, 'meta', `${name}.cmx`), JSON.stringify(manifest));
  for (const [file, source] of sourcesOf(imports, isTyped ? 'js' : language)) {
    const text = isTyped ? source : transformSync(source, { loader: 'ts' }).code;
    writeFileSync(join(workspace, name, `${file}.${language}`), text);
  }
}

/** From sending an intent to its answer, when that takes a new process. */
export async function launch() {
  const workspace = join(scratch, 'launch');
  for (const imports of Object.values(SIZES))
    for (const language of ['ts', 'mjs']) writeModule(workspace, `${language}${imports}`, imports, language);
  writeFileSync(join(workspace, 'tsconfig.json'), JSON.stringify({ compilerOptions: { strict: true } }));

  const args = [here('../../out/main/cli.cjs'), 'serve', '--workspace', workspace, '--port=0', '--json'];
  const host = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(host, 'exit');
  try {
    await Promise.race([once(host.stdout, 'data'), exited]);
    const client = await connect({ workspace });
    let stories = 0;
    const timed = (handler) => async () => {
      const story = `launch-${stories++}`;
      const started = performance.now();
      await client.addModule(story, 'module', { handler });
      const ms = performance.now() - started;
      await client.call('story.stop', { story });
      return ms;
    };
    const rows = [];
    for (const [size, imports] of Object.entries(SIZES)) {
      const contenders = { typescript: timed(`ts${imports}`), javascript: timed(`mjs${imports}`) };
      await interleave(1, contenders);
      const { typescript, javascript } = medians(await interleave(ROUNDS, contenders));
      const measure = `Launch of unchanged TypeScript, to the same in JavaScript: ${size}`;
      rows.push(row(measure, [typescript, javascript], 'ms', { atMost: 1.3 }));
    }
    return rows;
  } finally {
    host.kill();
    await exited;
  }
}
