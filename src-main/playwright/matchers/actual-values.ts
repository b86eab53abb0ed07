// What an instance has, for the message of a `.not` that failed: a claim that holds has no mismatch to show.
import { deliveriesTo, latestAnswer, type Answer } from '../../automation/answers.js';
import { matches } from '../../automation/match.js';
import { BEGINNING, type Mark } from '../../automation/observer.js';
import { linesOf, pagesOf, viewLines, writeLine } from '../../automation/view-lines.js';
import { toList } from '../../common/collections.js';
import type { Intent } from '../../protocol/values.js';
import type { Claim, TextPattern } from '../../scenario/expectations/expectations.js';
import type { InstanceHandle } from '../instance-handle.js';

const MOST_LOG_LINES = 20;

export async function answerOf({ observer, path }: InstanceHandle): Promise<Answer> {
  return latestAnswer(path, await observer.eventsSince(BEGINNING));
}

export async function intentsOf({ observer, path }: InstanceHandle, { seq }: Mark): Promise<Intent[]> {
  const deliveries = deliveriesTo(path, await observer.eventsSince(BEGINNING));
  return Promise.all(
    deliveries.filter((event) => event.seq > seq).map((event) => observer.spelledOut(event)),
  );
}

/** The lines that hold the text or, where it spans several, the end of the log. */
async function loggedLines({ observer, path }: InstanceHandle, patterns: TextPattern[]): Promise<string[]> {
  const lines = await observer.logs(path, BEGINNING);
  const holding = lines.filter((line) =>
    patterns.some((wanted) => (typeof wanted === 'string' ? line.includes(wanted) : matches(wanted, line))),
  );
  return (holding.length > 0 ? holding : lines).slice(-MOST_LOG_LINES);
}

/** The whole of what a matcher's claim is about. */
export async function actualFor(instance: InstanceHandle, claim: Claim): Promise<unknown> {
  const { observer, path } = instance;
  const [link] = Object.keys(claim.links ?? claim.ownLinks ?? {});
  const [page] = Object.keys(claim.pages ?? {});
  if (claim.outcome) return (await answerOf(instance)).outcome;
  if (claim.result !== undefined) return (await answerOf(instance)).result;
  if (link !== undefined) return observer.link(path, link, claim.ownLinks !== undefined);
  if (page !== undefined)
    return pagesOf(await observer.view(path)).find(({ id }) => id === page)?.data ?? null;
  if (claim.view) return viewLines(await observer.view(path)).map(writeLine);
  if (claim.text !== undefined) return linesOf(await observer.view(path));
  if (claim.log !== undefined) return loggedLines(instance, toList(claim.log));
  const found = await observer.instance(path);
  return found ? { module: found.moduleName, state: found.removed ? 'removed' : found.state } : 'absent';
}
