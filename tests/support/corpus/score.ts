import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { CLI, read, writeFiles } from '../files.js';
import { filesOf, type Specimen } from './specimen.js';

const json = (...args: string[]) => {
  const { stdout, stderr } = spawnSync(process.execPath, [CLI, ...args, '--json'], {
    encoding: 'utf8',
    cwd: tmpdir(),
  });
  const printed = JSON.parse(stdout);
  if (printed.error) throw new Error(`${JSON.stringify(printed.error)}\n${stderr}`);
  return printed;
};

/** Explores some specimens, and replays each finding before and after they are fixed. */
export function score(specimens: Specimen[], seed: number, ...options: string[]) {
  const root = mkdtempSync(join(tmpdir(), 'storyscope-corpus-'));
  try {
    writeFiles(root, filesOf(specimens));
    const began = performance.now();
    const { findings, coverage } = json('explore', '--workspace', root, '--seed', String(seed), ...options);
    const seconds = (performance.now() - began) / 1000;
    const failing = () =>
      findings.length === 0
        ? []
        : json('test', join(root, 'storyscope-results'), '--output', join(root, '.traces'))
            .scenarios.filter(({ state }) => state === 'failed')
            .map(({ file }) => basename(file));
    const before = failing();
    writeFiles(root, filesOf(specimens, true));
    const after = failing();
    const judged = findings.map((finding) => ({
      ...finding,
      text: read(finding.scenario),
      isPlanted: specimens.some(({ name, fault }) => name === finding.module && fault?.kind === finding.kind),
      failsNow: before.includes(basename(finding.scenario)),
      passesFixed: !after.includes(basename(finding.scenario)),
    }));
    return { findings: judged, coverage, seconds };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
