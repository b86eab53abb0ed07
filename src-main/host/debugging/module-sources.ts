// Which source files belong to which module.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { quote } from '../../common/text/words.js';
import { packageRoot } from '../../manifest/naming.js';
import { fileError } from '../../protocol/errors.js';
import type { Module } from '../../protocol/schemas/modules.js';
import { isWithin } from '../../workspace/fs/paths.js';
import { binaryPath } from '../../workspace/scan/executable.js';
import { sourcePath, sourcesIn } from '../../workspace/scan/source-files.js';
import type { Workspace } from '../../workspace/workspace.js';

const MOST_SOURCES = 5000;

function packageOf({ catalog }: Workspace, url: string | undefined): string | undefined {
  const manifest = url === undefined ? undefined : catalog.manifestOf(url);
  return manifest === undefined || catalog.isAnnounced(manifest) ? undefined : packageRoot(manifest);
}

function binaryOf(workspace: Workspace, url: string | undefined): string | undefined {
  const folder = packageOf(workspace, url);
  const binary = workspace.index.get(url ?? '')?.binary;
  return folder !== undefined && binary ? binaryPath(folder, binary) : undefined;
}

/** The source files of one module, with its binary first, or of all modules. */
export function sourcesOf(workspace: Workspace, url: string | undefined): string[] {
  const urls = url === undefined ? workspace.index.modules.map((module) => module.url) : [url];
  const files = sourcesIn(
    workspace.root,
    new Set(urls.flatMap((one) => packageOf(workspace, one) ?? [])),
    MOST_SOURCES,
  );
  const binary = workspace.catalog.relative(binaryOf(workspace, url) ?? workspace.root);
  return files.includes(binary) ? [binary, ...files.filter((file) => file !== binary)] : files;
}

/** The module whose binary this is, or else one of the innermost package that holds it. */
export function ownerOf(workspace: Workspace, path: string): Module | null {
  let best: { module: Module; closeness: number } | undefined;
  for (const module of workspace.index.modules) {
    const folder = packageOf(workspace, module.url);
    if (folder === undefined || !isWithin(folder, path)) continue;
    const closeness = binaryOf(workspace, module.url) === path ? Infinity : folder.length;
    if (!best || closeness > best.closeness) best = { module, closeness };
  }
  return best?.module ?? null;
}

/** A module prints a path whole, as a URL, or from the folder that it runs in. */
export function locateSource(workspace: Workspace, printed: string, url: string | undefined): string {
  const { root, catalog } = workspace;
  const cwd = url === undefined ? undefined : catalog.settingsOf(url).cwd;
  const file = printed.startsWith('file://') ? decodeUrl(printed) : printed;
  for (const folder of [cwd && resolve(root, cwd), packageOf(workspace, url), root]) {
    const path = folder && sourcePath(root, resolve(folder, file));
    if (path && existsSync(path)) return catalog.relative(path);
  }
  throw fileError(`The workspace has no source file ${quote(printed)}.`);
}

function decodeUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return url;
  }
}
