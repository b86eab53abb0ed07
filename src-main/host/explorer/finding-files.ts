import { existsSync, renameSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { firstFreeName, slugOf } from '../../common/text/names.js';
import { quote, startOf } from '../../common/text/words.js';
import { makeFolder } from '../../disk/make-folder.js';
import type { FindingDraft } from '../../explorer/finding-scenario.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Finding } from '../../protocol/schemas/exploring.js';
import { isFinding, RESULTS_FOLDER } from '../../scenario-format/read-scenario.js';
import { hashOf, writeText } from '../../workspace/fs/editable-file.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { readTextFile } from '../../workspace/fs/text-file.js';
import type { Workspace } from '../../workspace/workspace.js';
import { entryOf } from '../scenarios/scenario-list.js';

/** A finding's first line. It leaves out the seed, so the same steps have the same line in every exploration. */
function fingerprintLine(text: string): string {
  const fingerprint = hashOf(text.replace(/seed\s+\d+/, '')).slice(0, 8);
  return `# Saved by storyscope explore. This fingerprint tells it whether the file has been edited: ${fingerprint}\n`;
}

/** The text of a finding's file, if that is not as an exploration wrote it. */
function editedText(path: string): string | undefined {
  const text = readTextFile(path)?.text;
  const rest = text?.slice(text.indexOf('\n') + 1) ?? '';
  return text === fingerprintLine(rest) + rest ? undefined : text;
}

/**
 * The file's name comes from the cause, so a bug that is found again replaces its file. A file that a person has edited
 * is left alone: if the bug is now found by other steps, those go into another file.
 */
export function saveFinding(workspace: Workspace, draft: FindingDraft, text: string): Finding {
  const { url, kind, message, cause, frame = null, played, intermittent } = draft;
  const module = workspace.index.nameOf(url);
  const stem = startOf(slugOf(module), 60);
  const name = `${stem}-${kind}-${hashOf(`${url} ${cause}`).slice(0, 6)}`;
  const firstLine = fingerprintLine(text);
  const path = firstFreeName(
    (suffix) => `${workspace.root}/${RESULTS_FOLDER}/${name}${suffix}.scenario.yaml`,
    '-',
    (other) => editedText(other)?.includes(firstLine.trimEnd()) === false,
  );
  if (editedText(path) === undefined) writeText(path, firstLine + text);
  workspace.refresh([path]);
  const scenario = workspace.catalog.relative(path);
  return { url, module, kind, message, frame, scenario, steps: played.steps.length, intermittent };
}

function requireFinding(workspace: Workspace, file: string): void {
  if (!isFinding(entryOf(workspace.catalog, { file }).file))
    throw invalidCommand(`${quote(file)} is part of the suite, and no finding.`);
}

function changeFinding(workspace: Workspace, file: string, change: (path: string) => string[]): void {
  try {
    workspace.refresh(change(`${workspace.root}/${file}`));
  } catch (error) {
    throw fileError(`${file} is left as it was: ${reasonOf(error)}.`);
  }
}

export function keepFinding(workspace: Workspace, file: string): string {
  requireFinding(workspace, file);
  const name = posix.basename(file);
  const kept = firstFreeName(
    (suffix) => `${workspace.root}/scenarios/${name.replace(/(?=\.scenario\.ya?ml$)/i, suffix)}`,
    '-',
    existsSync,
  );
  if (workspace.catalog.ignores(kept))
    throw fileError(
      'It was not moved: "ignore" in storyscope.json covers scenarios/, so it would never run.',
    );
  changeFinding(workspace, file, (path) => {
    makeFolder(posix.dirname(kept));
    renameSync(path, kept);
    return [path, kept];
  });
  return workspace.catalog.relative(kept);
}

export function discardFinding(workspace: Workspace, file: string): void {
  requireFinding(workspace, file);
  changeFinding(workspace, file, (path) => {
    rmSync(path);
    return [path];
  });
}
