import { quote, truncate } from '../../common/text/words.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Rewrite } from '../../protocol/schemas/scenario-edits.js';
import { ScenarioText, type TextEdits } from '../../scenario-format/editor/scenario-text.js';
import { runInBackground } from '../../timing/incremental.js';
import type { Catalog } from '../catalog/catalog.js';
import { hashOf, readForEditing, writeTexts } from '../fs/editable-file.js';
import type { Workspace } from '../workspace.js';

/** The first error that a scenario would have with this text, with the line that it is about. */
export function whyUnreadable(workspace: Workspace, path: string, text: string): string | undefined {
  const error = workspace
    .check(path, 'scenario', { text })
    .diagnostics.find(({ severity }) => severity === 'error');
  return (
    error && `At ${quote(truncate(text.split('\n')[error.line - 1]?.trim() ?? '', 80))}: ${error.message}`
  );
}

/** Applies edits that were computed from the files in `basis`. If any edit fails, no file is written. */
export async function rewriteScenarios(
  workspace: Workspace,
  basis: Catalog,
  edits: TextEdits,
): Promise<Rewrite[]> {
  const readUnchanged = (file: string, path: string): NonNullable<ReturnType<typeof readForEditing>> => {
    const disk = readForEditing(path);
    if (disk && disk.text === basis.sourceOf(path)?.decoded.text) return disk;
    throw fileError(`${file} has changed meanwhile, so it is left as it is. Try again.`);
  };
  const ready = [];
  for (const [file, changes] of edits) {
    const path = `${workspace.root}/${file}`;
    const disk = readUnchanged(file, path);
    const after = await runInBackground(
      ScenarioText.editing(file, disk.text, changes, workspace.namedSecrets),
    );
    if (after === disk.text) continue;
    await workspace.readAhead(path, after);
    const problem = whyUnreadable(workspace, path, after);
    if (problem) throw invalidCommand(`${file} is left as it is, since that would break it. ${problem}`);
    ready.push({ file, path, disk, after });
  }
  // Other calls have been answered in the meantime.
  for (const { file, path } of ready) readUnchanged(file, path);
  writeTexts(ready.map(({ path, disk, after }) => ({ path, text: after, encoding: disk.encoding })));
  await workspace.refreshInBackground(ready.map(({ path }) => path));
  return ready.map(({ file, disk, after }) => ({ file, before: disk.text, after, hash: hashOf(after) }));
}
