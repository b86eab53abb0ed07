import type { Command } from 'commander';
import { plural } from '../../common/text/words.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Catalog } from '../../workspace/catalog/catalog.js';
import { declare, DECLARATIONS_FILE, filesWithErrors } from '../../workspace/catalog/declarations-file.js';
import { reasonOf } from '../../workspace/fs/paths.js';
import { SdkCopy } from '../../workspace/scaffold/sdk-copy.js';
import { Workspace } from '../../workspace/workspace.js';
import { formatDiagnostics } from '../output/diagnostics.js';
import { EXIT, print, printJson } from '../output/terminal.js';
import { rootOf } from '../support/find-host.js';
import { warnOfNearbyWorkspace } from '../support/nearby-workspace.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';

interface TypesOptions extends CommonOptions {
  check?: boolean;
}

const WORDS = {
  written: 'is written',
  current: 'is current',
  stale: 'is out of date',
  missing: 'is missing',
};

function requireValidFiles(catalog: Catalog, json = false): void {
  const problems = filesWithErrors(catalog).flatMap(({ path, diagnostics }) => {
    const file = catalog.relative(path);

    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    if (!json) process.stderr.write(formatDiagnostics(file, errors, catalog.sourceOf(path)));
    return errors.map(({ line, column, code, message }) => ({ file, line, column, code, message }));
  });
  if (problems.length > 0)
    throw invalidCommand(
      `The workspace has ${plural(problems.length, 'error')}, so its declarations would be incomplete.`,
      { problems },
    );
}

function provideSdk(root: string): void {
  try {
    new SdkCopy(root).provide();
  } catch (error) {
    throw fileError(`The SDK was not copied to ${root}/node_modules: ${reasonOf(error)}.`);
  }
}

function types(options: TypesOptions): void {
  const { root, catalog, declarations } = new Workspace(rootOf(options));
  warnOfNearbyWorkspace(root);
  requireValidFiles(catalog, options.json);
  const found = declarations.read();
  if (found.state === 'foreign')
    throw fileError(
      `Storyscope did not write ${declarations.path}, and leaves it alone. Rename or delete it.`,
    );
  const { text, ...counts } = declare(catalog);
  let state: keyof typeof WORDS = 'missing';
  if (found.state === 'ours') state = found.text === text ? 'current' : 'stale';
  if (!options.check) {
    if (state !== 'current') {
      declarations.write(text);
      state = 'written';
    }
    provideSdk(root);
  }
  const failed = state === 'stale' || state === 'missing';
  if (failed) process.exitCode = EXIT.failure;
  const summary = `${plural(counts.modules, 'module')}, ${plural(counts.types, 'type')}`;
  if (options.json) printJson({ file: DECLARATIONS_FILE, state, ...counts });
  else print(`${DECLARATIONS_FILE} ${WORDS[state]}${failed ? '. Run "storyscope types"' : `: ${summary}`}.`);
}

export function addTypesCommand(program: Command): void {
  workspaceCommand(
    program,
    'types',
    `Write ${DECLARATIONS_FILE}, which types the SDK and the fixtures for this workspace.`,
  )
    .option('--check', 'write nothing, and exit 1 if the file is missing or out of date')
    .action(types);
}
