// Times one reading of a workspace, in a fresh process: Storyscope's with or without watches, or only reading and parsing the same files.
import { readFileSync, writeFileSync } from 'node:fs';
import { Workspace } from '../../../src-main/workspace/workspace.js';

const [mode, root, count] = process.argv.slice(2);
const files = Array.from({ length: Number(count) }, (_, n) => `${root}/m${n}/meta/m${n}.cmx`);
const started = performance.now();

if (mode === 'parse') {
  const parsed = files.map((file) => JSON.parse(readFileSync(file, 'utf8')));
  process.send!({ ms: performance.now() - started, count: parsed.length });
} else if (mode === 'watch') {
  const workspace = new Workspace(root, (error) => {
    throw error;
  });
  void workspace.ready.then(() => {
    const { length } = workspace.index.modules;
    const ms = performance.now() - started;
    const megabytes = process.memoryUsage().rss / 2 ** 20;
    // It counts only if a change in the folder that was listed last is heard.
    workspace.changed.subscribe(() => process.send!({ ms, megabytes, count: length }));
    const last = [...workspace.sources.files.keys()].at(-1)!;
    writeFileSync(last, `${readFileSync(last, 'utf8')} `);
  });
} else {
  const workspace = new Workspace(root);
  const indexed = workspace.index.modules.length;
  const ms = performance.now() - started;
  const megabytes = process.memoryUsage().rss / 2 ** 20;
  const before = new Set(workspace.sources.files.values());
  writeFileSync(files[1], `${readFileSync(files[1], 'utf8')} `);
  const saved = performance.now();
  workspace.refresh([files[1]]);
  void workspace.index;
  const saveMs = performance.now() - saved;
  process.send!({
    ms,
    megabytes,
    count: indexed,
    saveMs,
    reread: [...workspace.sources.files.values()].filter((source) => !before.has(source)).length,
  });
}
