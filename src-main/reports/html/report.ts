import { groupBy } from '../../common/collections.js';
import { failedCheck, skippedChecks, withSkipped } from '../../common/text/run-outcome.js';
import { plural, truncate } from '../../common/text/words.js';
import { withoutTokensIn } from '../../trace/trace-format.js';
import { markup, type Markup } from '../markup.js';
import type { Coverage, ScenarioResult } from '../report-data.js';
import { scenarioHtml, type ReportEntry } from './scenario.js';
import { formatDuration, formatTime, stateIcon } from './labels.js';
import { STYLE } from './style.js';

/** The most urgent first. */
const GROUPS = {
  failed: 'Failed',
  outdated: 'Out of date',
  unchecked: 'Passed, with manual checks skipped',
  unfinished: 'Not finished',
  unrun: 'Not run',
  passed: 'Passed',
} as const;

const STATUSES = Object.keys(GROUPS) as ReportEntry['status'][];
const REASON_LENGTH = 240;
/** A longer list is collapsed, so that it does not push the failures off the screen. */
const MOST_UNFOLDED = 24;

/**
 * A scenario that was edited after its run counts as neither passed nor failed. A run with a failed manual check has
 * failed, even if it has not ended.
 */
function statusOf(result: ScenarioResult): ReportEntry['status'] {
  if (result.outOfDate) return 'outdated';
  if (result.state === 'failed' || result.steps.some(({ state }) => state === 'failed')) return 'failed';
  if (result.state === 'idle') return 'unrun';
  if (result.state !== 'passed') return 'unfinished';
  return skippedChecks(result) > 0 ? 'unchecked' : 'passed';
}

/** What is wrong with a scenario, or left to do, with links to those steps. */
function reasons({ id, status, result }: ReportEntry): Markup[] {
  return result.steps.flatMap((step, index) => {
    const wanted =
      step.state === 'failed' || (status !== 'failed' && step.manual && step.state === 'skipped');
    if (!wanted) return [];
    const why = step.state === 'failed' ? (step.failure?.message ?? failedCheck(step)) : step.title;
    return markup`<p class="reason"><a href="#${id}-step-${index + 1}">Step ${index + 1}</a> <span>${truncate(why, REASON_LENGTH)}</span></p>`;
  });
}

function indexItem(entry: ReportEntry): Markup {
  const { id, status, result } = entry;
  return markup`<li>${stateIcon(status)}<div><a class="name" href="#${id}">${result.name}</a>${reasons(entry)}</div></li>\n`;
}

function indexList(status: string, members: ReportEntry[]): Markup {
  const list = markup`<ul>${members.map(indexItem)}</ul>`;
  return status === 'passed' && members.length > MOST_UNFOLDED
    ? markup`<details><summary>List them</summary>${list}</details>`
    : list;
}

function coverageHtml({ declared, exercised, unexercised }: Coverage): Markup {
  const gaps = unexercised.map(
    ({ module, action }) => markup`<li><b>${module}</b> <code>${action}</code></li>`,
  );
  return markup`<h2 id="coverage">Coverage</h2><p>${exercised} of ${plural(declared, 'declared action')} exercised.</p>
${gaps.length > 0 && markup`<details${gaps.length <= MOST_UNFOLDED && markup` open`}><summary>${gaps.length} not exercised</summary><ul class="gaps">${gaps}</ul></details>`}`;
}

function header(entries: ReportEntry[]): Markup {
  const count = (...wanted: ReportEntry['status'][]): number =>
    entries.filter(({ status }) => wanted.includes(status)).length;
  const results = entries.map(({ result }) => result);
  const others = (['outdated', 'unfinished', 'unrun'] as const)
    .filter((status) => count(status) > 0)
    .map((status) => `, ${count(status)} ${GROUPS[status].toLowerCase()}`);
  const skipped = skippedChecks({ steps: results.flatMap(({ steps }) => steps) });
  const shares = STATUSES.map(
    (status) => count(status) > 0 && markup`<i class="${status}" style="flex-grow:${count(status)}"></i>`,
  );
  const duration = formatDuration(results.reduce((sum, { durationMs }) => sum + durationMs, 0));
  return markup`<header><h1>Scenario report</h1>
<p class="totals">${withSkipped(`${count('passed', 'unchecked')} passed, ${count('failed')} failed${others.join('')}`, skipped)}</p>
${entries.length > 1 && markup`<div class="shares" aria-hidden="true">${shares}</div>`}
<p class="soft">${plural(entries.length, 'scenario')}, whose steps took ${duration}. Made by Storyscope on ${formatTime(Date.now())}.</p></header>`;
}

function suiteHtml(entries: ReportEntry[]): Markup {
  const byStatus = groupBy(entries, ({ status }) => status);
  const index: Markup[] = [];
  const sections: Markup[] = [];
  for (const status of STATUSES) {
    const members = byStatus.get(status);
    if (!members) continue;
    index.push(
      markup`<div class="group of-${status}"><h3>${GROUPS[status]} <span class="soft">${members.length}</span></h3>${indexList(status, members)}</div>`,
    );
    sections.push(markup`<h2>${GROUPS[status]}</h2>${members.map((entry) => scenarioHtml(entry, false))}`);
  }
  return markup`${entries.length > 0 && markup`<nav id="index" aria-label="Index"><h2 class="unseen">Index</h2>${index}</nav>`}${sections}`;
}

/** One page with no script and nothing to fetch, so it can be attached to a ticket as it is. */
export function toHtml(results: ScenarioResult[], coverage?: Coverage): string {
  const entries = results.map((result, index): ReportEntry => ({
    id: `scenario-${index + 1}`,
    status: statusOf(result),
    result: { ...result, steps: withoutTokensIn(result.steps) },
  }));
  const only = entries.length === 1 ? entries[0] : undefined;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>Scenario report${only && `: ${only.result.name}`}</title><style>${STYLE}</style></head>
<body>${header(entries)}<main>${only ? scenarioHtml(only, true) : suiteHtml(entries)}${coverage && coverageHtml(coverage)}</main></body></html>\n`
    .source;
}
