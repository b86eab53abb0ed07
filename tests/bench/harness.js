import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, mergeConfig } from 'vite';
import { nodeBuild } from '../../scripts/lib/node-build.js';

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'storyscope-bench-')));
const parts = [];
process.on('exit', () => {
  for (const child of parts) child.kill();
  rmSync(scratch, { recursive: true, force: true });
});

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Measures each contender once a round, in an order that rotates, and gives each one's readings. */
export async function interleave(rounds, contenders) {
  const entries = Object.entries(contenders);
  const readings = Object.fromEntries(entries.map(([name]) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const [name, measure] = entries[(round + turn) % entries.length];
      readings[name].push(await measure());
    }
  }
  return readings;
}

export function medians(readings, pick = (reading) => reading) {
  return Object.fromEntries(Object.entries(readings).map(([name, all]) => [name, median(all.map(pick))]));
}

function nextMessage(child) {
  return new Promise((resolve, reject) => {
    const died = (code) => reject(new Error(`${child.spawnargs.join(' ')} exited with ${code}.`));
    child.once('exit', died).once('message', (message) => {
      child.off('exit', died);
      return resolve(message);
    });
  });
}

/** Starts a part, and waits for its first message. */
export async function startPart(file, ...args) {
  const child = fork(file, args.map(String));
  const exited = once(child, 'exit');
  parts.push(child);
  return {
    first: await nextMessage(child),
    ask: (message) => {
      child.send(message);
      return nextMessage(child);
    },
    stop: () => {
      child.kill();
      return exited;
    },
  };
}

export async function bundle(entry) {
  const outDir = here('../../out/bench');
  const name = entry.replace(/\W/g, '-');
  await build(
    mergeConfig(nodeBuild({ [name]: here(entry) }), {
      configFile: false,
      logLevel: 'error',
      build: { ssr: true, outDir, emptyOutDir: false },
    }),
  );
  return join(outDir, `${name}.cjs`);
}

const HANDLER =
  "import { startModule } from 'storyscope/sdk'; startModule({ onIntent: ({ parameters }) => ({ n: parameters.end.value.n }) });";
let made = 0;

/** A workspace of packages, each with a manifest, a program and an action of its own; as the fixtures' sandbox. */
export function workspaceOf(count) {
  const workspace = join(scratch, `workspace-${made++}`);
  for (let n = 0; n < count; n++) {
    const filter = {
      action: `bench.action${n}`,
      parameters: [{ name: 'end', type: n === 0 ? 'bench.place' : `bench.type${n % 100}` }],
    };
    const manifest = {
      program: { binary: 'main.mjs' },
      facets: {
        'fuchsia.module': { '@version': 2, suggestion_headline: `Module ${n}`, intent_filters: [filter] },
      },
    };
    mkdirSync(join(workspace, `m${n}`, 'meta'), { recursive: true });
    writeFileSync(join(workspace, `m${n}`, 'meta', `m${n}.cmx`), JSON.stringify(manifest, null, 2));
    writeFileSync(join(workspace, `m${n}`, 'main.mjs'), HANDLER);
  }
  return { workspace, state: join(workspace, '.storyscope'), userData: `${workspace}-user-data` };
}

export const senderFor = ({ workspace }) => startPart(here('parts/storyscope-sender.js'), workspace);

/** A line of the table: two readings, their ratio, and whether that meets its target, if it has one. */
export function row(measure, [ours, theirs], unit, target) {
  const ratio = ours / theirs;
  const number = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  const readings = `| ${measure} | ${number(ours)} against ${number(theirs)} ${unit} | ${ratio.toFixed(2)} |`;
  if (!target) return `${readings} | |`;
  const met = target.atLeast === undefined ? ratio <= target.atMost : ratio >= target.atLeast;
  const wanted = target.atLeast === undefined ? `≤ ${target.atMost}` : `≥ ${target.atLeast}`;
  return `${readings} ${wanted} | ${met ? 'met' : '**missed**'} |`;
}
