import { dirname, join, resolve } from 'node:path';
import {
  createFilesMatcher,
  createPathsMatcher,
  findTsconfig,
  parseTsconfig,
  type TsConfigJson,
} from 'get-tsconfig';
import { entry } from './entry.js';
import { firstLineOf, LoadError } from './load-error.js';

export interface Project {
  compilerOptions: TsConfigJson.CompilerOptions;
  /** The paths of the tsconfigs that it refers to. */
  references: string[];
  /** The places that `paths` and `baseUrl` give for a specifier. */
  aliases(specifier: string): string[];
  includes(file: string): boolean;
}

const NO_PROJECT: Project = { compilerOptions: {}, references: [], aliases: () => [], includes: () => false };
const byFolder = new Map<string, string | undefined>();
const byConfig = new Map<string, Project>();

/** Why each referenced tsconfig could not be read. That stops no launch, since it may be for other files. */
export const brokenReferences = new Map<string, string>();

function read(path: string): Project {
  entry.dependsOn(path);
  try {
    const config = parseTsconfig(path);
    let matcher: ((file: string) => unknown) | undefined;
    return {
      compilerOptions: config.compilerOptions ?? {},
      references: (config.references ?? [])
        .map((reference) => resolve(dirname(path), reference.path))
        .map((place) => (place.endsWith('.json') ? place : join(place, 'tsconfig.json'))),
      aliases: createPathsMatcher({ path, config }) ?? NO_PROJECT.aliases,
      includes(file) {
        matcher ??= createFilesMatcher({ path, config });
        return matcher(file.replace(/\\/g, '/')) !== undefined;
      },
    };
  } catch (error) {
    throw new LoadError(firstLineOf(error), path);
  }
}

function projectAt(path: string): Project {
  const project = byConfig.get(path) ?? read(path);
  byConfig.set(path, project);
  return project;
}

function nearest(file: string): Project | undefined {
  const folder = dirname(file);
  if (!byFolder.has(folder)) byFolder.set(folder, findTsconfig(folder));
  const path = byFolder.get(folder);
  return path === undefined ? undefined : projectAt(path);
}

/** The first project that includes a file, among those that `from` refers to, directly or not. */
function referencedFor(file: string, from: Project): Project | undefined {
  const paths = new Set(from.references);
  for (const path of paths) {
    if (brokenReferences.has(path)) continue;
    try {
      const project = projectAt(path);
      if (project.includes(file)) return project;
      for (const further of project.references) paths.add(further);
    } catch (error) {
      brokenReferences.set(path, firstLineOf(error));
    }
  }
  return undefined;
}

/**
 * The projects that apply to a file, best first. They are the referenced project that includes the file, the
 * nearest tsconfig.json, and then those of the entry, which tsc applies to all that the entry imports.
 */
export function projectsOf(file: string): [Project, ...Project[]] {
  const main = entry.file ?? file;
  const mainRoot = nearest(main) ?? NO_PROJECT;
  const root = nearest(file) ?? mainRoot;
  const ofMain = referencedFor(main, mainRoot) ?? mainRoot;
  const own = referencedFor(file, root) ?? (root === mainRoot ? ofMain : root);
  return [own, ...new Set([root, ofMain, mainRoot].filter((project) => project !== own))];
}
