// One scenario of the HTML report: its steps, with what went wrong and the Stage, and its timeline.
import { PAGES_NOT_DRAWN, skippedChecks, withSkipped } from '../../common/text/run-outcome.js';
import type { RunReport, StepReport } from '../../protocol/schemas/scenarios.js';
import { markup, type Markup } from '../markup.js';
import type { ScenarioResult } from '../report-data.js';
import { mismatchHtml } from './mismatch.js';
import { formatDuration, formatTime, stateIcon, type ReportStatus } from './labels.js';
import { stageHtml } from './stage.js';
import { timelineSvg } from './timeline-svg.js';

export interface ReportEntry {
  /** The id of its element, for links. */
  id: string;
  status: ReportStatus;
  result: ScenarioResult;
}

const STATE_WORDS: Partial<Record<RunReport['state'] | StepReport['state'], string>> = {
  pending: 'not run',
  idle: 'not run',
  invalid: 'has a mistake',
};

const wordsFor = (state: keyof typeof STATE_WORDS): string => STATE_WORDS[state] ?? state;

function outcomeOf({ status, result: { state } }: ReportEntry): string {
  if (status === 'outdated') return 'out of date';
  return status === 'failed' && state !== 'failed' ? `failed, ${wordsFor(state)}` : wordsFor(state);
}

function statusOf({ state, manual }: StepReport): ReportStatus {
  if (state === 'passed' || state === 'failed') return state;
  return manual && state === 'skipped' ? 'unchecked' : 'unfinished';
}

function stageOf({ picture }: ScenarioResult, step: StepReport, index: number): Markup | false {
  const stage = picture?.stages.get(index);
  if (stage)
    return stageHtml(stage, step.manual ? 'The Stage at this check' : 'The Stage when the step failed');
  const isMissing = step.until !== null && (step.manual || step.state === 'failed');
  return (
    isMissing &&
    markup`<p class="soft">The Stage cannot be shown, because the run's story is no longer kept.</p>`
  );
}

function stepRow({ id, result }: ReportEntry, step: StepReport, index: number): Markup {
  const { title, manual, claims, state, note, failure, durationMs, file, line } = step;
  const status = statusOf(step);
  return markup`<tr id="${id}-step-${index + 1}" class="step-${status}"><th scope="row">${index + 1}</th>
<td class="state ${status}"><span>${stateIcon(status)}${wordsFor(state)}</span></td>
<td><div class="what"><p class="title">${manual && markup`<b>Manual check:</b> `}${title}</p>${!manual && durationMs !== null && markup`<span class="soft time">${formatDuration(durationMs)}</span>`}</div>
${state !== 'pending' && claims.map(({ words }) => markup`<p class="soft">${words}</p>`)}
${state === 'failed' && markup`<p class="soft"><code>${file}:${line}</code></p>`}
${note && markup`<blockquote>${note}</blockquote>`}${failure && mismatchHtml(failure)}${stageOf(result, step, index)}</td></tr>\n`;
}

/** A scenario that passed is folded away, unless it is `alone` in the report. A link to it unfolds it. */
export function scenarioHtml(entry: ReportEntry, alone: boolean): Markup {
  const { id, status, result } = entry;
  const { name, file, description, steps, startedAt, durationMs, picture, trace, tags, outOfDate, pages } =
    result;
  const level = alone ? 2 : 3;
  return markup`<details class="scenario"${(alone || status !== 'passed') && markup` open`}>
<summary>${stateIcon(status)}<h${level}>${name}</h${level}><span class="${status}">${withSkipped(outcomeOf(entry), skippedChecks(result))}</span><span class="soft time">${formatDuration(durationMs)}</span></summary>
<div id="${id}" class="within">${description && markup`<p>${description}</p>`}
<p class="soft facts"><code>${file}</code>${startedAt !== null && markup`<span>Run on ${formatTime(startedAt)}</span>`}${tags.length > 0 && markup`<span>Tags: ${tags.join(', ')}</span>`}${trace && markup`<span>Trace: <code>${trace}</code></span>`}</p>
${outOfDate && markup`<p class="outdated">It has been edited since this run (${wordsFor(result.state)}). Run it again.</p>`}
${pages?.drawn === false && markup`<p class="soft">${PAGES_NOT_DRAWN}</p>`}${pages?.warnings.map((warning) => markup`<p class="outdated">${warning}</p>`)}
${steps.length > 0 && markup`<table aria-label="Steps">${steps.map((step, index) => stepRow(entry, step, index))}</table>`}
${picture && picture.rows.length > 0 && markup`<details${alone && markup` open`}><summary>Timeline</summary><div class="timeline" tabindex="0">${timelineSvg(picture)}</div></details>`}
${!alone && markup`<a class="back" href="#index">Back to the index</a>`}</div></details>\n`;
}
