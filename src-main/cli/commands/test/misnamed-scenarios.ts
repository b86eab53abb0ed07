import { isScenarioPath } from '../../../scenario-format/read-scenario.js';
import { readTextFile } from '../../../workspace/fs/text-file.js';
import { discover } from '../../../workspace/scan/discovery.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { warn } from '../../output/terminal.js';
import type { NamedPath } from '../../support/named-files.js';

/** A CI configuration has steps too, but no `add` or `tap`. */
const readsAsScenario = (text: string): boolean =>
  /^steps\s*:/m.test(text) && /^\s*(?:-\s+)?(?:add|tap)\s*:/m.test(text);

/** Warns of each YAML file that is written as a scenario, and that its name keeps from running. */
export function warnOfMisnamed({ root, catalog }: Workspace, targets: NamedPath[]): void {
  const isOtherYaml = (path: string): boolean =>
    /\.ya?ml$/i.test(path) && !isScenarioPath(path) && !catalog.ignores(path);
  const folders = targets.filter(({ isFolder }) => isFolder);
  for (const path of new Set(folders.flatMap((folder) => discover(folder.path, root, isOtherYaml).files)))
    if (readsAsScenario(readTextFile(path)?.text ?? ''))
      warn(`warning: ${catalog.relative(path)} is not run, because its name does not end in .scenario.yaml.`);
}
