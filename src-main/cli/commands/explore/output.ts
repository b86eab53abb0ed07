import { relative } from 'node:path';
import { describeCoverage, describeExploration } from '../../../common/text/exploration-words.js';
import { plural, truncate } from '../../../common/text/words.js';
import type { Explorations } from '../../../host/explorer/explorations.js';
import type { Exploration, Finding } from '../../../protocol/schemas/exploring.js';
import { colorOfResult, paint, plain, print } from '../../output/terminal.js';

/** Prints a line for each module as it ends. In a terminal, a last line shows the progress. */
export function followProgress(explorations: Explorations): void {
  const { stdout } = process;
  const printed = new Set<string>();
  explorations.changed.subscribe(() => {
    if (!explorations.latest) return;
    const { coverage, findings, total, running, progress, state } = explorations.latest;
    if (stdout.isTTY) stdout.write('\r\x1b[K');
    for (const one of coverage.filter(({ url }) => !printed.has(url))) {
      const isPartial = one.skipped !== null || one.cutShort;
      const hasFindings = findings.some(({ url }) => url === one.url);
      const color = colorOfResult(hasFindings, isPartial);
      const mark = paint(color, { red: '✗', yellow: '-', green: '✓' }[color]);
      printed.add(one.url);
      print(
        `${paint('dim', `[${printed.size}/${total}]`)} ${mark} ${plain(one.module)} ${paint('dim', describeCoverage(one))}`,
      );
    }
    const status = `${Math.floor(progress * 100)}% ${running.join(', ')}`;
    if (stdout.isTTY && state === 'running')
      stdout.write(paint('dim', truncate(status, (stdout.columns || 80) - 1)));
  });
}

function printFinding({ module, kind, message, frame, scenario, steps, intermittent }: Finding): void {
  const near = relative('.', scenario);
  print(`\n${paint('red', kind)} in ${paint('bold', module)}`);
  print(plain(truncate(message, 1000)).replace(/^/gm, '  '));
  const place = [frame?.file, frame?.line, frame?.column].filter(Boolean).join(':');
  if (frame) print(plain(`  at ${frame.name && `${frame.name} `}${place}`));
  print(
    `  ${plain(near.startsWith('..') ? scenario : near)} ${paint('dim', `(${plural(steps, 'step')}${intermittent ? ', and not every time' : ''})`)}`,
  );
}

export function printExploration(exploration: Exploration): void {
  const { state, findings, coverage } = exploration;
  const gaps = coverage.flatMap(({ module, notCovered }) =>
    notCovered.map(({ message }) => `  ${module}: ${message}`),
  );
  if (gaps.length > 0) print(`\nNot covered:\n${plain(gaps.join('\n'))}`);
  findings.forEach(printFinding);
  const isWhole = state === 'finished' && coverage.every(({ skipped }) => skipped === null);
  print(`\n${paint(colorOfResult(findings.length > 0, !isWhole), describeExploration(exploration))}.`);
  if (findings.length > 0)
    print('Give a file to "storyscope test" to replay it. It passes once the module is fixed.');
  if (findings.some(({ kind }) => kind === 'throw' || kind === 'contract'))
    print('If a refusal is meant, add a part of its message to modules.<name>.waive in storyscope.json.');
}
