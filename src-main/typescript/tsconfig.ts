import { dirname } from 'node:path';
import { createPathsMatcher, findTsconfig, parseTsconfig, type TsConfigJson } from 'get-tsconfig';
import { entry } from './entry.js';
import { firstLineOf, LoadError } from './load-error.js';

export interface Project {
  compilerOptions: TsConfigJson.CompilerOptions;
  /** The places that `paths` and `baseUrl` give for a specifier. */
  aliases(specifier: string): string[];
}

const NO_PROJECT: Project = { compilerOptions: {}, aliases: () => [] };
const byFolder = new Map<string, Project | undefined>();
const byConfig = new Map<string, Project>();

function read(path: string): Project {
  entry.dependsOn(path);
  try {
    const config = parseTsconfig(path);
    const aliases = createPathsMatcher({ path, config }) ?? NO_PROJECT.aliases;
    return { compilerOptions: config.compilerOptions ?? {}, aliases };
  } catch (error) {
    throw new LoadError(firstLineOf(error), path);
  }
}

function nearest(file: string): Project | undefined {
  const folder = dirname(file);
  if (!byFolder.has(folder)) {
    const path = findTsconfig(folder);
    if (path !== undefined && !byConfig.has(path)) byConfig.set(path, read(path));
    byFolder.set(folder, path === undefined ? undefined : byConfig.get(path));
  }
  return byFolder.get(folder);
}

/** The nearest tsconfig.json above a file, then the entry's, which is the one that tsc would apply to it. */
export function projectsOf(file: string): [Project, Project] {
  const main = nearest(entry.file ?? file) ?? NO_PROJECT;
  return [nearest(file) ?? main, main];
}
