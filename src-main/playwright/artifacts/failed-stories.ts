// What a failed test leaves of its stories: their faults among its errors, and their traces.
import { stripVTControlCharacters } from 'node:util';
import type { TestInfo } from '@playwright/test';
import { describeFault } from '../../automation/faults.js';
import { Observer } from '../../automation/observer.js';
import { plural, quote, truncate } from '../../common/text/words.js';
import { writePieces } from '../../disk/write-file.js';
import type { Call } from '../../protocol/methods/index.js';
import { noteFailure, traceOf } from '../../trace/export-trace.js';
import { withoutSecrets } from '../known-secrets.js';

const MOST_TRACES = 10;
const MOST_FAULTS = 10;
const FAULT_LENGTH = 300;
const REASON_LENGTH = 1500;

/** A line for each cause of a crash, a throw or a broken contract. What the test itself caused is left out. */
async function faultsOf(call: Call, story: string): Promise<string[]> {
  const { faults } = await new Observer(call, story).history();
  const lines = faults
    .filter(({ excuse }) => excuse !== 'console' && excuse !== 'interrupted' && excuse !== 'refusal')
    .map((fault) => truncate(withoutSecrets(describeFault(fault)).replace(/\n[^]*/, ''), FAULT_LENGTH));
  const distinct = [...new Set(lines)];
  const more = distinct.length - MOST_FAULTS;
  return more > 0 ? [...distinct.slice(0, MOST_FAULTS), `… and ${plural(more, 'other fault')}`] : distinct;
}

/** Without Playwright's call log and blank lines, which would push the modules' own lines out of sight in Logs. */
function reasonOf({ error, status = 'failed' }: TestInfo): string {
  const message = withoutSecrets(stripVTControlCharacters(error?.message ?? status));
  return truncate(
    message
      .replace(/\nCall log:[^]*/, '')
      .replace(/\n\s*\n/g, '\n')
      .trim(),
    REASON_LENGTH,
  );
}

export async function reportStories(call: Call, testInfo: TestInfo): Promise<void> {
  // The test may have closed or killed its host itself.
  const { stories } = await call('story.list', {}).catch(() => ({ stories: [] }));
  const failed = `The test "${testInfo.title}" failed: ${reasonOf(testInfo)}`;
  for (const { id } of stories) {
    const faults = await faultsOf(call, id).catch(() => []);
    if (faults.length > 0)
      testInfo.errors.push({ message: [`Faults in the story ${quote(id)}:`, ...faults].join('\n  ') });
    await noteFailure(call, id, [failed, ...faults].join('\n'));
  }
  for (const [index, { id }] of stories.slice(-MOST_TRACES).entries()) {
    const path = testInfo.outputPath(`story-${index + 1}.trace.jsonl`);
    await writePieces(path, traceOf(call, id, console.warn));
    await testInfo.attach(`Storyscope trace: ${id}`, { path, contentType: 'application/jsonl' });
  }
}
