import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Option, type Command } from 'commander';
import { plural } from '../../common/text/words.js';
import { makeFolder } from '../../disk/make-folder.js';
import { keepDeclarationsCurrent } from '../../host/types/declarations-keeper.js';
import { copyTree, installation } from '../../installation/installation.js';
import { isHiddenName, SETTINGS_FILE } from '../../manifest/naming.js';
import { fileError, StoryscopeError } from '../../protocol/errors.js';
import { DECLARATIONS_FILE } from '../../workspace/catalog/declarations-file.js';
import { NEW_SETTINGS } from '../../workspace/edit/edit-settings.js';
import { writeText } from '../../workspace/fs/editable-file.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { setUpForNode } from '../../workspace/scaffold/node-setup.js';
import { scaffoldModule, type NewModule } from '../../workspace/scaffold/scaffold.js';
import { isForNode } from '../../workspace/scan/executable.js';
import { Workspace } from '../../workspace/workspace.js';
import { plain, print, printJson, UsageError, warn } from '../output/terminal.js';
import { rootOf } from '../support/find-host.js';
import { warnOfNearbyWorkspace } from '../support/nearby-workspace.js';
import { jsonOption, workspaceCommand, type CommonOptions } from '../support/options.js';

const EXAMPLE = join(installation.resources, 'example');
/** What a workspace with no modules is given. */
const FIRST_FOLDERS = ['hello', 'scenarios'];

const exampleNames = (): string[] => readdirSync(EXAMPLE).filter((name) => !isHiddenName(name));

/** Returns what it created, relative to the folder. */
function init(root: string, example: boolean): string[] {
  const wanted = example ? exampleNames() : [SETTINGS_FILE];
  const taken = wanted.find((name) => existsSync(join(root, name)));
  if (taken !== undefined) throw fileError(`${join(root, taken)} exists already, so nothing was written.`);
  if (example) {
    copyTree(EXAMPLE, root, isHiddenName);
    return [...wanted, ...setUpForNode(root)];
  }
  const { catalog } = new Workspace(root);
  const hasModules = catalog.files.some(({ url }) => url !== null);
  writeText(join(root, SETTINGS_FILE), NEW_SETTINGS);
  if (hasModules || FIRST_FOLDERS.some((name) => existsSync(join(root, name)))) {
    const usesNode = catalog.index.modules.some(({ binary }) => isForNode(binary));
    return usesNode ? [...wanted, ...setUpForNode(root)] : wanted;
  }
  const { manifest, source: main, others } = scaffoldModule(root, { name: 'hello' });
  copyTree(join(installation.resources, 'templates', 'scenarios'), join(root, 'scenarios'));
  return [SETTINGS_FILE, manifest, main, 'scenarios/hello.scenario.yaml', ...others];
}

/** A failure leaves nothing of the workspace behind, so that the command can be run again. */
function initOrUndo(root: string, example: boolean): string[] {
  const ours = example ? exampleNames() : [SETTINGS_FILE, ...FIRST_FOLDERS];
  const absent = ours
    .map((name) => join(root, name))
    .filter((path) => !lstatSync(path, { throwIfNoEntry: false }));
  try {
    return init(root, example);
  } catch (error) {
    for (const path of absent) rmSync(path, { recursive: true, force: true });
    throw error instanceof StoryscopeError
      ? error
      : fileError(`${root} could not be made a workspace: ${reasonOf(error)}.`);
  }
}

function printCreated(root: string, files: string[]): void {
  for (const file of files) print(`Created ${plain(relative('.', join(root, file)))}`);
}

export function addScaffoldCommands(program: Command): void {
  program
    .command('init')
    .description('Make a folder a workspace. One with no modules gets a first one.')
    .argument('[dir]', 'the folder; it is created if need be', '.')
    .option('--example', 'copy the example workspace instead')
    .addOption(jsonOption())
    .action((dir: string, { example = false, json }: { example?: boolean; json?: boolean }) => {
      try {
        makeFolder(dir);
      } catch (error) {
        throw new UsageError(`The folder ${dir} cannot be created: ${reasonOf(error)}.`);
      }
      const root = rootOf({ workspace: dir });
      const created = initOrUndo(root, example);
      if (json) return printJson({ workspace: root, created });
      printCreated(root, created);
      print(
        `\nThe workspace has ${plural(new Workspace(root).index.modules.length, 'module')}. Run "storyscope" in it to open the console.`,
      );
    });

  workspaceCommand(program, 'new', 'Create a module that runs, with its manifest.')
    .argument('<name>', 'the name of its package')
    .option('--action <action>', 'the action that it handles (default: com.example.<name>)')
    .option('--typescript', 'write it in TypeScript instead of JavaScript')
    .option('--python', 'write it in Python instead of JavaScript')
    .option('--page', 'give it a web page of its own')
    .addOption(new Option('--framework <name>', 'make that page a Vite project').choices(['vue', 'react']))
    .option('--agent', 'make it an agent, which all the stories of a profile share')
    .action((name: string, options: CommonOptions & Omit<NewModule, 'name'>) => {
      const root = rootOf(options);
      warnOfNearbyWorkspace(root);
      const created = scaffoldModule(root, { ...options, name });
      if (existsSync(join(root, DECLARATIONS_FILE))) keepDeclarationsCurrent(new Workspace(root), warn);
      if (options.json) return printJson(created);
      printCreated(root, [created.manifest, created.source, ...created.others]);
      print(`\nIt handles ${plain(created.action)}, with the parameter "text".`);
      if (options.agent) print(`${SETTINGS_FILE} now names it as an agent. Modules reach it with ask().`);
      if (options.framework)
        print(
          `In ${plain(relative('.', join(root, name)))}, run "npm install". Then run "npm run dev" for hot reload, or "npm run build", as CI should.`,
        );
      if (options.page || options.framework) print('Send it an intent, and its page is on the Stage.');
    });
}
