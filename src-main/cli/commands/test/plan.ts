import { join, posix } from 'node:path';
import { didYouMean } from '../../../common/text/nearest.js';
import { listOf, plural, quote } from '../../../common/text/words.js';
import { hasErrors } from '../../../diagnostics/diagnostic-list.js';
import { invalidCommand } from '../../../protocol/errors.js';
import type { Plan } from '../../../scenario-format/plan.js';
import { isFinding, isSharedSteps } from '../../../scenario-format/read-scenario.js';
import type { Catalog } from '../../../workspace/catalog/catalog.js';
import { isWithin } from '../../../workspace/fs/paths.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { formatDiagnostics, requireUsableSettings, requireUsableTypes } from '../../output/diagnostics.js';
import { warn } from '../../output/terminal.js';
import type { NamedPath } from '../../support/named-files.js';
import { warnOfMisnamed } from './misnamed-scenarios.js';

export interface PlannedRun {
  /** As the user would write it. */
  file: string;
  plan: Plan;
}

export interface TestFilter {
  grep?: RegExp;
  tag?: string[];
  skipTag?: string[];
  shard?: [number, number];
  repeat: number;
}

/** Warns of what a passing run does not cover: broken manifests, unread files and stubs. */
export function warnOfGaps(catalog: Catalog): void {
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
  workspace: Workspace,
  targets: NamedPath[],
  { grep, tag = [], skipTag = [], shard, repeat }: TestFilter,
  hasWarned = false,
): PlannedRun[] {
  const { catalog } = workspace;
  requireUsableSettings(catalog);
  requireUsableTypes(catalog);
  if (!hasWarned) {
    warnOfGaps(catalog);
    warnOfMisnamed(workspace, targets);
  }
  const found = catalog.files.flatMap((file) => {
    const means = ({ path }: NamedPath): boolean =>
      isWithin(path, file.path) &&
      isFinding(catalog.relative(path)) === isFinding(catalog.relative(file.path));
    const target = file.kind === 'scenario' ? targets.find(means) : undefined;
    return target ? [{ ...file, shown: join(target.given, posix.relative(target.path, file.path)) }] : [];
  });

  const broken = found.filter(({ diagnostics }) => hasErrors(diagnostics));
  for (const { path, shown, diagnostics } of hasWarned ? broken : found)
    process.stderr.write(formatDiagnostics(shown, diagnostics, catalog.sourceOf(path)));
  if (broken.length > 0) {
    const diagnostics = broken.flatMap(({ shown: file, diagnostics: own }) =>
      own.map(({ severity, code, message, line, column }) => ({
        file,
        severity,
        code,
        message,
        line,
        column,
      })),
    );
    throw invalidCommand(`${plural(broken.length, 'scenario')} with errors, so nothing was run.`, {
      diagnostics,
    });
  }

  const empty = targets.find(
    (target) => !found.some(({ path, plans }) => plans?.length && isWithin(target.path, path)),
  );
  if (empty && isSharedSteps(empty.path))
    throw invalidCommand(`${empty.given} holds shared steps, which run only where a scenario includes them.`);
  if (empty)
    throw invalidCommand(
      `No scenario was found in ${empty.given === '.' ? 'this folder' : empty.given}. A scenario is a file named *.scenario.yaml, outside dot folders, node_modules and what storyscope.json ignores.`,
    );
  const known = new Set(catalog.files.flatMap(({ plans = [] }) => plans.flatMap(({ tags }) => tags)));
  // A misspelt tag would leave scenarios out, or in, without a word.
  const unknown = [...tag, ...skipTag].find((one) => !known.has(one));
  if (unknown !== undefined)
    throw invalidCommand(`No scenario has the tag ${quote(unknown)}.${didYouMean(unknown, known)}`);
  const matching = found
    .flatMap(({ shown, plans = [] }) => plans.map((plan) => ({ file: shown, plan })))
    .filter(({ file, plan }) => !grep || grep.test(plan.name) || grep.test(file))
    .filter(
      ({ plan: { tags } }) =>
        (tag.length === 0 || tags.some((one) => tag.includes(one))) &&
        !tags.some((one) => skipTag.includes(one)),
    );
  if (matching.length === 0) {
    const asked = [
      grep ? [`--grep ${grep.source}`] : [],
      tag.map((one) => `--tag ${one}`),
      skipTag.map((one) => `--skip-tag ${one}`),
    ];
    throw invalidCommand(`No scenario matches ${asked.flat().join(' ')}.`);
  }
  const [part, parts] = shard ?? [1, 1];
  return matching
    .filter((_, index) => index % parts === part - 1)
    .flatMap((run) => Array.from({ length: repeat }, () => run));
}
