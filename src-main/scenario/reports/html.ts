import { skippedChecks, withSkipped } from '../../common/run-outcome.js';
import { plural } from '../../common/words.js';
import type { StepReport } from '../../protocol/scenarios.js';
import { Markup, markup } from './markup.js';
import { showValue, type Coverage, type ScenarioResult } from './summary.js';
import { timelineSvg } from './timeline-svg.js';

const STYLE = new Markup(`
:root { color-scheme: light dark; --soft: #59616f; --line: #8884; --passed: #13703a; --failed: #b42330; }
@media (prefers-color-scheme: dark) { :root { --soft: #9fa7b6; --passed: #67d394; --failed: #ff929b; } }
body { max-width: 1040px; margin: 32px auto; padding: 0 20px; font: 14px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 22px; } h2 { margin: 32px 0 0; font-size: 17px; }
p { margin: 4px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
table { width: 100%; margin: 12px 0; border-collapse: collapse; }
td, th { padding: 6px 10px 6px 0; border-top: 1px solid var(--line); text-align: left; vertical-align: baseline; }
.narrow { width: 1%; white-space: nowrap; }
.sides { display: grid; grid-template-columns: 1fr 1fr; gap: 10px; }
pre { margin: 0; padding: 8px; border: 1px solid var(--line); border-radius: 6px; font-size: 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
blockquote { margin: 4px 0; padding-left: 10px; border-left: 3px solid var(--line); white-space: pre-wrap; }
figure { margin: 0; overflow-x: auto; }
.soft, .skipped, .pending { color: var(--soft); } .passed { color: var(--passed); } .failed { color: var(--failed); }
`);

function stepRow(
  { title, manual, expectations, state, note, failure, durationMs }: StepReport,
  index: number,
): Markup {
  const sides =
    failure?.expected !== undefined &&
    markup`<div class="sides"><div>Expected<pre>${showValue(failure.expected)}</pre></div><div>Actual<pre>${showValue(failure.actual)}</pre></div></div>`;
  return markup`<tr><td class="narrow soft">${index + 1}</td><td class="narrow ${state}">${state === 'pending' ? 'not run' : state}</td>
<td><p>${manual && markup`<b>Manual check:</b> `}${title}</p>${expectations.map((words) => markup`<p class="soft">${words}</p>`)}${note && markup`<blockquote>${note}</blockquote>`}${failure && markup`<p class="failed">${failure.message}</p>`}${sides}</td>
<td class="narrow soft">${!manual && durationMs !== null && `${durationMs} ms`}</td></tr>`;
}

function section({ name, file, description, state, steps, picture, trace }: ScenarioResult): Markup {
  return markup`<section><h2>${name} <span class="${state}">${withSkipped(state, skippedChecks({ steps }))}</span></h2><p class="soft">${file}${trace && ` · trace: ${trace}`}</p><p>${description}</p>
<table aria-label="Steps">${steps.map(stepRow)}</table>${picture && markup`<figure>${timelineSvg(picture)}</figure>`}</section>`;
}

/** One page with no script and nothing to fetch, so it can be attached to a ticket as it is. */
export function toHtml(results: ScenarioResult[], coverage?: Coverage): string {
  const count = (wanted: string): number => results.filter(({ state }) => state === wanted).length;
  const unfinished = results.length - count('passed') - count('failed');
  const summary = `${count('passed')} passed, ${count('failed')} failed${unfinished > 0 ? `, ${unfinished} not finished` : ''}`;
  const skipped = skippedChecks({ steps: results.flatMap(({ steps }) => steps) });
  const title = results.length === 1 ? `Scenario report: ${results[0]?.name}` : 'Scenario report';
  const gaps = coverage?.unexercised.map(({ module, action }) => markup`<li>${module}: ${action}</li>`);
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"><title>${title}</title><style>${STYLE}</style></head>
<body><main><h1>Scenario report</h1><p class="soft">${plural(results.length, 'scenario')}: ${withSkipped(summary, skipped)}. Made by Storyscope on ${new Date().toISOString().slice(0, 16).replace('T', ' at ')} UTC.</p>
${results.map(section)}${coverage && markup`<h2>Coverage</h2><p>${coverage.exercised} of ${plural(coverage.declared, 'declared action')} exercised.${gaps?.length ? ' Not exercised:' : ''}</p><ul>${gaps}</ul>`}</main></body></html>\n`
    .source;
}
