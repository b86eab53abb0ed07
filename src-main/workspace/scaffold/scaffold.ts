import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { STRING_TYPE } from '../../common/string-type.js';
import { quote } from '../../common/text/words.js';
import { copyTree, installation } from '../../installation/installation.js';
import { FACET_KEY, LATEST_FACET_VERSION } from '../../manifest/definitions.js';
import { isHiddenName } from '../../manifest/naming.js';
import { writeFile, writeFolder } from '../../disk/write-file.js';
import { openSettings } from '../edit/edit-settings.js';
import { reasonOf } from '../fs/paths.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import { setUpForNode } from './node-setup.js';
import { freeServerPort, replaceInFile, writeViteProject, type PageFramework } from './vite-project.js';

export interface NewModule {
  name: string;
  action?: string;
  python?: boolean;
  typescript?: boolean;
  page?: boolean;
  /** It implies `page`. */
  framework?: PageFramework;
  agent?: boolean;
}

export interface Scaffolded {
  manifest: string;
  source: string;
  action: string;
  /** The other files that were created, for the module or for the workspace. */
  others: string[];
}

const BINARIES = { node: 'bin/main.mjs', typescript: 'bin/main.ts', python: 'bin/main.py' };

/** Creates a package with a manifest and a module that runs. Paths are returned relative to `root`. */
export function scaffoldModule(
  root: string,
  {
    name,
    action = defaultAction(name),
    python = false,
    typescript = false,
    framework,
    page = framework !== undefined,
    agent = false,
  }: NewModule,
): Scaffolded {
  if (python && typescript) throw invalidCommand('A module is in Python or in TypeScript. Choose one.');
  if (framework && !page) throw invalidCommand('A framework is for a page, and this module is to have none.');
  if (agent && page) throw invalidCommand('An agent has no surface, so it cannot have a page.');
  if (
    !/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,63}$/u.test(name) ||
    isHiddenName(name) ||
    name.toLowerCase() === 'meta'
  ) {
    throw invalidCommand(
      `${quote(name)} will not do as a module's name. Use up to 64 letters, digits, "-", "_" and ".", and not "meta".`,
    );
  }
  if (!/^[!-~]+$/.test(action))
    throw invalidCommand(`The action ${quote(action)} must be ASCII, without spaces.`);
  const folder = join(root, name);
  if (existsSync(folder)) throw fileError(`${folder} exists already. Choose another name.`);

  const onNode = typescript ? 'typescript' : 'node';
  const language = python ? 'python' : onNode;
  const binary = BINARIES[language];
  const filter = { action, parameters: [{ name: 'text', type: STRING_TYPE }] };
  const facet = {
    '@version': LATEST_FACET_VERSION,
    suggestion_headline: `Open ${name}`,
    intent_filters: [filter],
  };
  const manifest = `${name}/meta/${name}.cmx`;
  const settings = agent || framework ? openSettings(root) : undefined;
  const port = settings ? freeServerPort(settings.settings) : 0;
  const others = python ? [] : setUpForNode(root);
  try {
    writeFolder(folder, (made) => {
      const templates = join(
        installation.resources,
        'templates',
        page ? 'with-page' : '',
        agent ? 'agent' : '',
      );
      copyTree(join(templates, language), join(made, 'bin'), isHiddenName);
      if (framework) writeViteProject(made, name, binary, framework, port);
      else if (page) copyTree(join(templates, 'ui'), join(made, 'ui'), isHiddenName);
      // With its own name there, the compiler uses this module's types.
      if (typescript) replaceInFile(join(made, binary), "moduleNamed('hello')", `moduleNamed('${name}')`);
      mkdirSync(join(made, 'meta'));
      writeFile(
        join(made, 'meta', `${name}.cmx`),
        `${JSON.stringify({ program: { binary }, facets: { [FACET_KEY]: facet } }, null, 2)}\n`,
      );
    });
  } catch (error) {
    throw fileError(`${folder} could not be created: ${reasonOf(error)}.`);
  }
  // Only the settings make a module an agent.
  if (agent) settings?.set(['agents'], [...new Set([...settings.settings.agents, name])]);
  if (framework) settings?.set(['modules', name, 'pageServer'], `http://localhost:${port}`);
  const ofPage = [...(framework ? ['package.json'] : []), ...(page ? ['ui/index.html'] : [])];
  return {
    manifest,
    source: `${name}/${binary}`,
    action,
    others: [...ofPage.map((file) => `${name}/${file}`), ...others],
  };
}

function defaultAction(name: string): string {
  return `com.example.${name.normalize('NFKD').replace(/[^!-~]/g, '') || 'open'}`;
}
