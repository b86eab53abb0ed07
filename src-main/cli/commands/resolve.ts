import type { Command } from 'commander';
import { validate } from '../../common/validate.js';
import { resolve } from '../../framework/resolving/resolver.js';
import { failureOf, limitExceeded, StoryscopeError } from '../../protocol/errors.js';
import { MAX_NESTING } from '../../protocol/limits.js';
import { nestsDeeperThan } from '../../protocol/rpc/nesting.js';
import { intent as intentSchema, type Resolution } from '../../protocol/schemas/intent.js';
import { Workspace } from '../../workspace/workspace.js';
import { requireUsableSettings } from '../output/diagnostics.js';
import { EXIT, paint, plain, print, printJson } from '../output/terminal.js';
import { rootOf } from '../support/find-host.js';
import { parseJsonOptions } from '../support/json-options.js';
import { workspaceCommand, type CommonOptions } from '../support/options.js';

/** Reads a workspace for a command that needs no host. */
export function readWorkspace(options: CommonOptions): Workspace {
  const workspace = new Workspace(rootOf(options));
  requireUsableSettings(workspace.catalog);
  return workspace;
}

export function requireShallow(given: unknown): unknown {
  if (nestsDeeperThan(given, MAX_NESTING))
    throw limitExceeded(`JSON nesting is limited to ${MAX_NESTING} levels.`);
  return given;
}

function resolveGiven(given: unknown, options: CommonOptions): Resolution {
  rootOf(options);
  try {
    requireShallow(given);
    const { index, settings } = readWorkspace(options);
    return resolve(validate(intentSchema, given, 'intent'), index, settings);
  } catch (error) {
    if (!(error instanceof StoryscopeError)) throw error;
    return { ...failureOf(error), candidates: [], rejected: [], nearestActions: [], warnings: [] };
  }
}

function printResolution({ status, message, candidates, rejected, warnings }: Resolution): void {
  if (status !== 'OK') print(`${paint('red', status)}: ${plain(message ?? '')}`);
  candidates.forEach(({ url, why }, position) =>
    print(`${position === 0 ? paint('green', '✓') : '·'} ${plain(url)} ${paint('dim', `(${why})`)}`),
  );
  for (const { url, reasons } of rejected) {
    print(`${paint('red', '✗')} ${plain(url)}`);
    for (const reason of reasons) print(`    ${paint('dim', reason.code)}: ${plain(reason.message)}`);
  }
  for (const warning of warnings) print(`${paint('yellow', 'warning')}: ${plain(warning)}`);
}

export function addResolveCommand(program: Command): void {
  workspaceCommand(
    program,
    'resolve',
    'Say which modules could handle an intent, and why the others could not. Exits 1 with no candidate.',
  )
    .requiredOption('-i, --intent <json>', 'the intent')
    .action((options: CommonOptions & { intent: string }) => {
      const resolution = resolveGiven(parseJsonOptions({ '--intent': options.intent })[0], options);
      if (options.json) printJson(resolution);
      else printResolution(resolution);
      if (resolution.candidates.length === 0) process.exitCode = EXIT.failure;
    });
}
