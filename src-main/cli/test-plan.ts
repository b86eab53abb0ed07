import { join, posix } from 'node:path';
import { listOf, plural } from '../common/words.js';
import { hasErrors } from '../manifest/text/findings.js';
import { StoryscopeError } from '../protocol/errors.js';
import type { Catalog } from '../workspace/catalog.js';
import { isWithin } from '../workspace/text-file.js';
import type { Workspace } from '../workspace/workspace.js';
import { formatDiagnostic, requireUsableSettings, requireUsableTypes } from './diagnostics.js';
import type { Target } from './named-files.js';
import { warn } from './terminal.js';
import type { PlannedRun } from './test-suite.js';

export interface Selection {
  grep?: RegExp;
  shard?: [number, number];
  repeat: number;
}

/** What makes a green run mean less than it seems to. */
function warnOfGaps(catalog: Catalog): void {
  for (const { kind, path, diagnostics } of catalog.files) {
    if (kind === 'manifest' && hasErrors(diagnostics))
      warn(
        `warning: ${catalog.relative(path)} has errors, so its module is left out. "storyscope check" shows them.`,
      );
    else if (kind === undefined)
      for (const { message } of diagnostics) warn(`warning: ${catalog.relative(path)}: ${message}`);
  }
  const stubbed = catalog.index.modules.flatMap(({ url }) =>
    catalog.settingsOf(url).stub ? [catalog.index.nameOf(url)] : [],
  );
  if (catalog.settings.stubUnrunnable) stubbed.push('every module that has nothing to run');
  if (stubbed.length > 0) warn(`warning: storyscope.json stubs ${listOf(stubbed, 'and')}.`);
}

/** Chooses the scenarios to run. A mistake in any that was asked for stops them all, before anything runs. */
export function planRuns(
  { catalog, sources }: Workspace,
  targets: Target[],
  { grep, shard, repeat }: Selection,
): PlannedRun[] {
  requireUsableSettings(catalog);
  requireUsableTypes(catalog);
  warnOfGaps(catalog);
  const found = catalog.files.flatMap((file) => {
    const target =
      file.kind === 'scenario' ? targets.find(({ path }) => isWithin(path, file.path)) : undefined;
    return target ? [{ ...file, shown: join(target.given, posix.relative(target.path, file.path)) }] : [];
  });

  const broken = found.filter(({ diagnostics }) => hasErrors(diagnostics));
  for (const { path, shown, diagnostics } of found) {
    const lines = sources.files.get(path)?.decoded.text.split(/\r\n?|\n/) ?? [];
    for (const diagnostic of diagnostics)
      process.stderr.write(`${formatDiagnostic(shown, diagnostic, lines)}\n\n`);
  }
  if (broken.length > 0) {
    const diagnostics = broken.flatMap(({ shown, diagnostics: own }) =>
      own.map(({ severity, code, message, line, column }) => ({
        file: shown,
        severity,
        code,
        message,
        line,
        column,
      })),
    );
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `${plural(broken.length, 'scenario')} with errors, so nothing was run.`,
      { diagnostics },
    );
  }

  const empty = targets.find((target) => !found.some(({ path }) => isWithin(target.path, path)));
  if (empty)
    throw new StoryscopeError(
      'INVALID_COMMAND',
      `No scenario was found in ${empty.given}. A scenario is a file named *.scenario.yaml, outside dot folders, node_modules and what storyscope.json ignores.`,
    );
  const matching = found.flatMap(({ shown, scenario }) =>
    scenario && (!grep || grep.test(scenario.name) || grep.test(shown)) ? [{ file: shown, scenario }] : [],
  );
  if (matching.length === 0)
    throw new StoryscopeError('INVALID_COMMAND', `No scenario matches --grep ${grep?.source}.`);
  const [part, parts] = shard ?? [1, 1];
  return matching
    .filter((_, index) => index % parts === part - 1)
    .flatMap((run) => Array.from({ length: repeat }, () => run));
}
