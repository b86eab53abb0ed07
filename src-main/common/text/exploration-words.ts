import type { Exploration, ModuleCoverage } from '../../protocol/schemas/exploring.js';
import { plural } from './words.js';

/** Such as "300 steps: 2 of 2 actions, 3 controls, 12 overlaps". */
export function describeCoverage(coverage: ModuleCoverage): string {
  const { skipped, steps, actions, controls, linkWrites, overlaps, resumes, waived, outOfTime } = coverage;
  if (skipped !== null) return `Not explored. ${skipped}`;
  const counts = {
    control: controls,
    'link write': linkWrites,
    overlap: overlaps,
    resume: resumes,
    'waived refusal': waived,
  };
  const parts = [
    `${actions.filter(({ intents }) => intents > 0).length} of ${plural(actions.length, 'action')}`,
    ...Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? [plural(count, noun)] : [])),
  ];
  return `${plural(steps, 'step')}${outOfTime ? ' in the time allowed' : ''}: ${parts.join(', ')}`;
}

/** Such as "2 findings in 8 modules, with seed 41". */
export function describeExploration({ seed, state, total, findings, coverage }: Exploration): string {
  const explored = coverage.filter(({ skipped }) => skipped === null).length;
  if (explored === 0 && state === 'finished') return 'No module could be explored';
  const found = findings.length > 0 ? plural(findings.length, 'finding') : 'No findings';
  const modules = `${explored === total ? '' : `${explored} of `}${plural(total, 'module')}`;
  return `${state === 'stopped' ? 'Stopped. ' : ''}${found} in ${modules}, with seed ${seed}`;
}
