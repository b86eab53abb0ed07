// Wrong results that a release recorded in its pinned scenarios. The pin stays as it is, and a copy is corrected.
import { read, writeFiles } from '../support/files.js';

const CORRECTIONS = [
  {
    // The link "trip" has been set to Paris by then, and Resume gave the module the value from before.
    releases: ['a159cff', '1687684'],
    file: 'scenarios/recorded-steps.scenario.yaml',
    wrong: 'instance: plan\n      result: { city: Rome, visits: 2 }',
    right: 'instance: plan\n      result: { city: Paris, visits: 2 }',
  },
];

export function correctScenarios(release: string, root: string) {
  for (const { file, wrong, right } of CORRECTIONS.filter(({ releases }) => releases.includes(release))) {
    const parts = read(root, file).split(wrong);
    if (parts.length !== 2)
      throw new Error(`${release}: ${file} has the wrong result ${parts.length - 1} times.`);
    writeFiles(root, { [file]: parts.join(right) });
  }
  return root;
}
