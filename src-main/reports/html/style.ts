import { Markup } from '../markup.js';

/** The colours are the window's, from styles/theme.css. Printing always uses the light theme. */
export const STYLE = new Markup(`
:root {
  color-scheme: light;
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  --bg: #fff; --side: #f7f8fa; --sunken: #f1f3f6; --selected: #e7edff; --line: #e1e4ea; --strong: #c7ccd6;
  --text: #1b1f27; --soft: #59616f; --accent: #3556d8; --amber: #8a4d00; --amber-fill: #e0a030;
  --red: #b42330; --red-bg: #fdeff0; --red-mark: #f9c3c8; --green: #13703a; --green-bg: #eaf8ef; --green-mark: #aee5c1;
  --lane-0: #c2710c; --lane-1: #2f6fe4; --lane-2: #17915a; --lane-3: #9347d6;
  --lane-4: #0c8b9e; --lane-5: #cf3d8b; --lane-6: #6f8213; --lane-7: #5b5fd6;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    color-scheme: dark;
    --bg: #16181d; --side: #1b1e24; --sunken: #111317; --selected: #232e4f; --line: #2b303a; --strong: #454c5a;
    --text: #e5e8ee; --soft: #9fa7b6; --accent: #8fa8ff; --amber: #f0bb62; --amber-fill: #f0bb62;
    --red: #ff929b; --red-bg: #331b20; --red-mark: #742c36; --green: #67d394; --green-bg: #152a20; --green-mark: #1f5c39;
    --lane-0: #f0a842; --lane-1: #6ea3ff; --lane-2: #4fca8f; --lane-3: #c08df5;
    --lane-4: #45c4d6; --lane-5: #f283bd; --lane-6: #b4c94f; --lane-7: #9a9dff;
  }
}

* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 1040px; margin: 40px auto 64px; padding: 0 20px; background: var(--bg); color: var(--text); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3, p, ul, dl, dd, pre, figure { margin: 0; padding: 0; }
h1 { color: var(--soft); font-size: 14px; font-weight: 600; }
main > h2 { margin: 40px 0 12px; font-size: 17px; }
ul { list-style: none; }
b { font-weight: 600; }
a { color: var(--accent); text-underline-offset: 2px; }
code, pre { font: 12px/1.55 var(--mono); }
pre { white-space: pre-wrap; }
summary { color: var(--soft); font-size: 13px; cursor: pointer; }
.soft, .unfinished, .unrun { color: var(--soft); } .passed { color: var(--green); } .failed { color: var(--red); } .unchecked, .outdated { color: var(--amber); }
.unseen { position: absolute; clip-path: inset(50%); }
.icon { flex: none; width: 16px; height: 16px; fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.icon.unfinished, .icon.unrun { stroke-dasharray: 1 3.4; }
.tag { padding: 0 6px; border: 1px solid var(--line); border-radius: 9px; font-size: 11.5px; }
.time { flex: none; font-size: 12px; font-variant-numeric: tabular-nums; white-space: nowrap; }

header { margin-bottom: 28px; }
.totals { margin: 2px 0 6px; font-size: 24px; font-weight: 600; line-height: 1.25; }
.shares { display: flex; gap: 2px; height: 6px; margin: 12px 0 8px; }
.shares i { min-width: 6px; border-radius: 3px; background: currentColor; }
.shares .unchecked, .shares .outdated { background: var(--amber-fill); } .shares .unfinished, .shares .unrun { background: var(--strong); }

.group { margin-top: 20px; }
.group h3 { margin-bottom: 6px; padding-bottom: 4px; border-bottom: 1px solid var(--line); font-size: 13px; }
.group h3 span { margin-left: 4px; font-weight: 400; }
.group li { display: flex; gap: 8px; padding: 3px 0; break-inside: avoid; }
.group .icon { margin-top: 2.5px; }
.name { color: inherit; text-decoration-color: var(--strong); }
.of-failed .name { font-weight: 600; }
.of-passed ul { columns: 300px; font-size: 13px; }
.of-passed li { padding: 1px 0; }
.reason { display: flex; gap: 8px; color: var(--soft); font-size: 13px; }
.reason a { flex: none; }
.gaps { margin-top: 4px; columns: 420px; }

.scenario { margin-top: -1px; border: 1px solid var(--line); }
.scenario[open] { margin: 16px 0; border-radius: 8px; }
.scenario > summary { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 10px; padding: 6px 14px; }
.scenario > summary::-webkit-details-marker { display: none; }
.scenario > summary::after { content: ''; width: 6px; height: 6px; border: solid; border-width: 1.5px 1.5px 0 0; rotate: 45deg; }
.scenario > summary :is(h2, h3) { flex: 1 1 50%; color: var(--text); font-size: 14px; font-weight: 400; }
.scenario > summary .time { min-width: 48px; text-align: right; }
.scenario[open] > summary { padding-block: 10px; border-bottom: 1px solid var(--line); border-radius: 7px 7px 0 0; background: var(--side); }
.scenario[open] > summary::after { rotate: 135deg; }
.scenario[open] > summary :is(h2, h3) { font-size: 15px; font-weight: 600; }
.within { padding: 12px 14px; scroll-margin-top: 64px; }
.within p, blockquote { white-space: pre-wrap; }
.facts { display: flex; flex-wrap: wrap; align-items: baseline; gap: 2px 16px; font-size: 12px; }
.back { display: block; width: fit-content; margin: 4px 0 0 auto; font-size: 12px; }
.timeline { margin-top: 8px; overflow-x: auto; }

table { width: 100%; margin: 10px 0 8px; border-bottom: 1px solid var(--line); border-collapse: collapse; table-layout: fixed; }
tr { scroll-margin-top: 16px; }
th, td { padding: 7px 0; border-top: 1px solid var(--line); text-align: left; vertical-align: top; }
th { width: 32px; color: var(--soft); font-weight: 400; font-variant-numeric: tabular-nums; }
.state { width: 92px; }
.state span { display: flex; align-items: center; gap: 6px; min-height: 21px; font-size: 13px; }
.what { display: flex; align-items: baseline; justify-content: space-between; gap: 16px; }
td > .soft { font-size: 13px; }
.step-failed .title { font-weight: 600; }
.step-unfinished .title { color: var(--soft); }
blockquote { margin: 8px 0; padding-left: 10px; border-left: 3px solid var(--strong); }

.wrong { margin: 10px 0; }
.message { font-weight: 500; }
.diff { margin: 6px 0; overflow: hidden; border: 1px solid var(--line); border-radius: 6px; font: 12.5px/1.7 var(--mono); }
.legend { display: flex; gap: 14px; padding: 2px 10px; border-bottom: 1px solid var(--line); background: var(--side); font: 12px/1.7 system-ui, sans-serif; }
.place { padding: 2px 10px; color: var(--soft); }
.line { display: flex; padding: 0 10px; white-space: pre-wrap; break-inside: avoid; }
.sign { flex: none; width: 18px; user-select: none; }
.kind { flex: none; min-width: 9ch; padding-right: 1ch; color: var(--soft); }
.removed { --mark: var(--red-mark); background: var(--red-bg); } .removed .sign { color: var(--red); }
.added { --mark: var(--green-mark); background: var(--green-bg); } .added .sign { color: var(--green); }
del, ins { text-decoration: none; }
mark { padding: 1px 0; border-radius: 2px; background: var(--mark); color: inherit; font-weight: 700; }
.diff summary { padding: 2px 10px; background: var(--side); font: 12px/1.7 system-ui, sans-serif; }
.sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(240px, 100%), 1fr)); gap: 10px; margin-top: 4px; }
.sides pre { padding: 8px 10px; border-radius: 6px; background: var(--sunken); }

figure { margin: 10px 0 6px; break-inside: avoid; }
figcaption { margin-bottom: 4px; color: var(--soft); font-size: 12px; }
.stage { padding: 4px; border-radius: 10px; background: var(--sunken); font-size: 13px; }
.boards { display: grid; }
.surface { display: flex; flex-direction: column; margin: 4px; overflow: hidden; border: 1px solid var(--line); border-top: 3px solid var(--color); border-radius: 8px; background: var(--bg); }
.on-top { z-index: 1; box-shadow: 0 6px 20px #0004; }
.ticker { flex-direction: row; border-top: 1px solid var(--line); border-left: 3px solid var(--color); }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 0 6px; padding: 4px 10px; border-bottom: 1px solid var(--line); font-size: 12px; }
.ticker .bar { flex: none; align-content: center; max-width: 40%; border-right: 1px solid var(--line); border-bottom: 0; }
.placeholder { flex: 1; background: var(--side); }
.view { display: flex; flex: auto; flex-wrap: wrap; align-content: flex-start; gap: 8px 6px; max-height: 480px; padding: 10px; overflow: auto; outline-offset: -2px; }
.view > :not(.button) { flex: 0 0 100%; min-width: 0; }
.heading { font-size: 15px; font-weight: 600; }
.view dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 3px 14px; }
.view dt { color: var(--soft); }
.view ul:not(:empty) { padding: 3px; border: 1px solid var(--line); border-radius: 8px; }
.view li { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 8px; padding: 4px 8px; border-radius: 6px; }
.view li b { font-weight: 500; }
.view li[aria-current='true'] { background: var(--selected); }
.button, .input { padding: 2px 10px; border: 1px solid var(--strong); border-radius: 6px; }
.input { min-height: 26px; }
.page { padding: 6px 8px; border: 1px dashed var(--strong); border-radius: 6px; font-size: 12px; }
.shot { align-self: center; max-width: 100%; height: auto; border: 1px solid var(--border); border-radius: 6px; }
.page pre { font-size: 11px; }
.behind { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; padding: 4px 6px; font-size: 12px; }

@media screen and (max-width: 640px) {
  body { margin-top: 20px; padding: 0 10px; }
  tr { display: flex; flex-wrap: wrap; padding: 7px 0; border-top: 1px solid var(--line); }
  th, td { padding: 0; border: 0; }
  td:last-child { width: 100%; }
}
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 12px; }
  h2, h3, summary, .what, .message { break-after: avoid; }
  .back, .of-passed, .within details:not([open], .diff *), .scenario > summary::after { display: none; }
  .view { max-height: none; }
  .timeline svg { max-width: 100%; height: auto; }
}
`);
