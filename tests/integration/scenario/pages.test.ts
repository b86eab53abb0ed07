// Scenarios that draw their pages, in a real browser.
import { createServer } from 'node:http';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { cli, read, startHost, writeFiles } from '../../support/harness.js';
import { opening, pageBlock, pageModule, pagesModule, showing } from '../../support/pages.js';
import { consoleFor, failuresIn, scenarios, suiteWith, testIn } from '../../support/scenarios.js';

const open = (page: string, expect?: object) => ({ add: { name: 'x', ...opening(page) }, expect });
const drawn = (...steps: object[]) => ({ version: 3, drawPages: true, steps });
const tap = (on: string, more: object = {}) => ({ tap: { in: 'x', on, ...more } });
const view = (...lines: object[]) => ({ view: [{ page: 'main' }, ...lines] });

/** Each case is a page, what its opening expects, and more steps. Returns the message of each one's failure, or null. */
function outcomesOf(cases: Record<string, [html: string, expect?: object, ...steps: object[]]>, files = {}) {
  const entries = Object.entries(cases);
  const root = suiteWith(
    pagesModule(Object.fromEntries(entries.map(([name, [html]]) => [name, html]))),
    scenarios(
      Object.fromEntries(
        entries.map(([name, [, expect, ...steps]]) => [name, drawn(open(name, expect), ...steps)]),
      ),
    ),
    files,
  );
  return Object.fromEntries(
    Object.entries(failuresIn(root)).map(([name, failure]) => [
      name,
      failure &&
        [
          failure.message,
          ...(failure.lines ?? []).map(({ mark, kind, text }) => `${mark} ${kind}: ${text}`),
        ].join('\n'),
    ]),
  );
}

const allPass = (outcomes: object) =>
  expect(outcomes).toEqual(Object.fromEntries(Object.keys(outcomes).map((name) => [name, null])));

test('a page shows the text that a person can see, and no other', () => {
  const unseen = [
    '<p hidden>A</p><p style="visibility: hidden">B</p><p style="opacity: 0">C</p><p style="font-size: 0">D</p>',
    '<p style="height: 0; overflow: hidden">E</p><p style="position: absolute; left: -999px">F</p>',
    '<p style="color: transparent">G</p><p style="color: #fff">H</p><p style="background: oklch(0 0 0)">I</p>',
    '<p style="transform: scale(0)">J</p><p style="position: fixed; left: 100%">K</p><details><summary>More</summary>L</details>',
    '<p style="background: linear-gradient(#fff, #fff); color: #fff">M</p><button>Send <b style="opacity: 0">N</b></button>',
    // Only pixels tell that the picture behind it is white too.
    `<p style="color: #fff; background: url('data:image/svg+xml,<svg xmlns=%22http://www.w3.org/2000/svg%22/>')">O</p>`,
    '<button style="color: #fff; background: #fff">P</button><input aria-label="Note" value="Q" style="color: #fff">',
  ];
  const seen = [
    '<p style="color: #fff; text-shadow: 0 0 2px #000">Shadow</p><p style="color: #fff; background: linear-gradient(#000, #fff)">Gradient</p>',
    '<div style="position: relative; color: #fff"><i style="position: absolute; inset: 0; background: navy"></i><span style="position: relative">Panel</span></div>',
    '<p style="background: linear-gradient(red, blue); -webkit-background-clip: text; color: transparent">Clipped</p>',
    '<div style="height: 20px; overflow: auto"><p style="margin-top: 300px">Scrolled</p></div><p style="color: #ccc">Faint</p>',
    '<p style="width: 20px; overflow: hidden; white-space: nowrap; text-overflow: ellipsis">Cut <b>short</b></p>',
    '<button><svg width="9" height="9"/><span style="position: absolute; width: 1px; height: 1px; overflow: hidden">Close</span></button>',
    '<input type="password" aria-label="Key" value="open sesame"><a href="/a" aria-current="page">Home</a><button disabled>Later</button>',
    '<my-card>Slotted</my-card><script>$("my-card").attachShadow({ mode: "open" }).innerHTML = "<h2>Card</h2><slot></slot>"</script>',
  ];
  allPass(
    outcomesOf({
      unseen: [
        unseen.join(''),
        view({ button: 'More' }, { button: 'Send' }, { button: '(cannot be seen)' }, { input: 'Note' }),
      ],
      seen: [
        seen.join(''),
        view(
          ...['Shadow', 'Gradient', 'Panel', 'Clipped', 'Scrolled', 'Faint', 'Cut short'].map((text) => ({
            text,
          })),
          ...[
            { button: 'Close' },
            { input: 'Key' },
            { value: '••••••••' },
            { selected: 'Home' },
            { disabled: 'Later' },
          ],
          ...[{ heading: 'Card' }, { text: 'Slotted' }],
        ),
      ],
    }),
  );
});

test('other tags and styles for the same content pass, and other content fails with its lines marked', () => {
  const wanted = view(
    { heading: 'Cart' },
    { text: 'Tea 3 euros' },
    { text: 'Order ${any}' },
    { button: 'Pay now' },
  );
  expect(
    outcomesOf({
      same: ['<h1>Cart</h1><p>Tea <b>3 euros</b></p><p>Order 7</p><button>Pay now</button>', wanted],
      restyled: [
        `<style>a::before { content: '→' } div { text-transform: uppercase }</style><main><div>Cart</div>
        <p style="display: flex"><span>Tea</span><span>3</span><span>euros</span></p>Order 8<a href="#" style="display: grid"><i>Pay</i><i>now</i></a></main>`,
        wanted,
        tap('Pay now'),
      ],
      more: ['<h1>Cart</h1><p>Tea 3 euros</p><p>Order 7</p><p>Sold out</p><button>Pay now</button>', wanted],
      less: ['<h1>Cart</h1><p>Tea</p><p>Order 7</p><button>Pay now</button>', wanted],
      denied: ['<p>Error 7</p>', { pattern: '^Error \\d$', not: { text: 'Error' } }],
    }),
  ).toEqual({
    same: null,
    restyled: null,
    more: expect.stringContaining('same text: Order 7\nadded text: Sold out\nsame button'),
    less: expect.stringContaining('removed text: Tea 3 euros\nadded text: Tea\n'),
    denied: expect.stringContaining('shows "Error 7", which it must not'),
  });
});

test('a step waits for its control as a person would, and says what is in the way', () => {
  const go = '<button onclick="tap(\'go\')">Go</button>';
  const went = { ...tap('Go'), expect: { line: 'tapped go', result: 1 } };
  const cover = '<div class="veil" style="position: fixed; inset: 0">Wait</div>';
  expect(
    outcomesOf({
      uncovered: [
        `${go}${cover}<script>setTimeout(() => $('.veil').remove(), 2500)</script>`,
        undefined,
        went,
      ],
      late: [
        `<button>Go</button><script>setTimeout(() => fetch('/late.html').then(() => ($('button').onclick = () => tap('go'))), 400)</script>`,
        undefined,
        went,
      ],
      below: [
        `<header style="position: sticky; top: 0; height: 380px; background: #eee"></header><p style="height: 2000px"></p>${go}`,
        undefined,
        went,
      ],
      brief: [
        `<button onclick="say('Saved'); setTimeout(() => $('p').remove(), 900)">Go</button>`,
        undefined,
        { ...tap('Go'), expect: { text: 'Saved' } },
      ],
      covered: [go + cover, undefined, went],
      disabled: ['<fieldset disabled><button>Go</button></fieldset>', undefined, went],
      misspelt: [go, undefined, tap('Goo')],
      twice: [go + go, undefined, went],
      otherRow: [`<ul><li>Tea ${go}<li>Milk</ul>`, undefined, tap('Go', { within: 'Milk' })],
      refused: [
        `<button onclick="tap('fail')">Go</button>`,
        undefined,
        { ...tap('Go'), expect: { fails: 'HANDLER_REJECTED' } },
      ],
      key: [go, undefined, { press: { in: 'x', key: 'Entr' } }],
    }),
  ).toEqual({
    uncovered: null,
    late: null,
    below: null,
    brief: null,
    covered: 'In the page of x, "Go" is covered by <div class="veil">, which says "Wait".',
    disabled: 'In the page of x, "Go" is disabled.',
    misspelt: expect.stringContaining('no control "Goo" that can be seen. Did you mean "Go"?'),
    twice: expect.stringContaining('several controls called "Go"'),
    otherRow: expect.stringContaining('no control "Go" within "Milk"'),
    refused: null,
    key: expect.stringContaining('"Entr" is no key. Did you mean "Enter"?'),
  });
});

test('typing does not submit, and a dialog gets the answer of its step', () => {
  const type = (into: string, text: string, more = {}) => ({ type: { in: 'x', into, text, ...more } });
  allPass(
    outcomesOf({
      form: [
        `<form onsubmit="event.preventDefault(); tap('sent', $('input').value)"><input type="email" placeholder="Mail" value="old"></form>
        <label>Size <select onchange="say(this.value)"><option>S<option>L</select></label><textarea id="note"></textarea>`,
        undefined,
        { ...type('Mail', 'a@b'), expect: { not: { text: 'tapped' } } },
        type('Mail', 'a@b.org'),
        { press: { in: 'x', key: 'Enter' }, expect: { line: 'tapped sent "a@b.org"' } },
        type('Mail', ''),
        type('Size', 'L'),
        {
          ...type('note', 'two\nlines 😀'),
          expect: view(
            { input: 'Mail' },
            { input: 'Size' },
            { value: 'L' },
            { input: '(textbox)' },
            { value: 'two lines 😀' },
            { text: 'tapped sent "a@b.org"' },
            { text: 'L' },
          ),
        },
      ],
      dialogs: [
        `<button onclick="alert('Hello'); say(prompt('Name?') + ' ' + confirm('Sure?'))">Ask</button>`,
        undefined,
        {
          ...tap('Ask', { answer: ['Ada', true] }),
          expect: view(
            { dialog: 'Hello' },
            { dialog: 'Name?' },
            { dialog: 'Sure?' },
            { button: 'Ask' },
            { text: 'Ada true' },
          ),
        },
        { ...tap('Ask'), expect: { line: 'null false' } },
      ],
      sized: [
        `<style>@media (max-width: 400px) { nav { display: none } }</style><nav>Menu</nav><script>say('Loaded at ' + innerWidth)</script>`,
        { line: ['Menu', 'Loaded at 800'] },
        { sizes: [{ in: 'x', width: 300, height: 200 }], expect: { not: { text: 'Menu' } } },
        { restart: 'x', expect: { line: 'Loaded at 300' } },
      ],
      linked: [
        `<a href="sized.html">On</a><a href="http://127.0.0.1:9/">Away</a>`,
        undefined,
        tap('Away'),
        { ...tap('On'), expect: { line: 'Menu' } },
      ],
    }),
  );
});

test('a broken page fails at once, at its own line, unless that is waived', () => {
  const never = { text: 'never' };
  const observe = (code: string) =>
    `<p>Box</p><script>new ResizeObserver(() => { ${code} }).observe($('p'))</script>`;
  const outcomes = outcomesOf(
    {
      thrown: [
        '<button onclick="go()">Go</button><script src="app.js"></script>',
        undefined,
        { ...tap('Go'), expect: never, timeoutMs: 120_000 },
      ],
      rejected: ['<script>Promise.reject(new RangeError("too far"))</script>'],
      script: ['<script src="gone.js"></script>'],
      style: ['<link rel="stylesheet" href="gone.css">'],
      hang: ['<button onclick="for (;;);">Go</button>', undefined, tap('Go')],
      observer: [observe('throw new Error("in the callback")')],
      loop: [observe(`if (++said < 5) $('p').style.width = 100 + said + 'px'`)],
      harmless: [
        '<link rel="icon" href="gone.ico"><img src="gone.png"><script>try { null.x } catch (error) { console.error(error) }</script>',
      ],
      waived: [
        '<script>throw new Error("analytics is blocked")</script>',
        undefined,
        { expect: { sound: true } },
      ],
    },
    {
      'w/ui/app.js': '\nfunction go() { null.x }',
      'storyscope.json': { modules: { w: { waive: ['analytics'] } } },
      ...scenarios({ missing: drawn(open('gone')) }),
    },
  );
  expect(outcomes).toEqual({
    thrown: expect.stringMatching(
      /^The page of x failed at w\/ui\/app.js:2: Uncaught TypeError: Cannot read/,
    ),
    rejected: expect.stringMatching(
      /at w\/ui\/rejected.html:\d+: Uncaught \(in promise\) RangeError: too far$/,
    ),
    script: 'The page of x failed: gone.js could not be loaded.',
    style: 'The page of x failed: gone.css could not be loaded.',
    hang: 'The page of x failed: It did not respond for 5 s.',
    observer: expect.stringContaining('in the callback'),
    missing: expect.stringContaining('w/ui/gone.html does not exist'),
    loop: null,
    harmless: null,
    waived: null,
  });
});

test('a page that is huge, or that never rests, holds up no run and fills no story', async () => {
  const server = createServer(() => undefined).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const go = '<button onclick="tap(\'go\')">Go</button>';
  const pages = {
    huge: `${go}<script>document.write('<p><b>Row</b></p>'.repeat(5000))</script>`,
    busy: `${go}<p id="n"></p><i style="display: block; animation: turn 1s infinite">Spin</i><style>@keyframes turn { to { rotate: 1turn } }</style><script>
      (function frame(n) { $('#n').textContent = n; requestAnimationFrame(frame) })();
      (function poll() { setTimeout(poll, 20) })();
      fetch('http://127.0.0.1:${(server.address() as { port: number }).port}/poll', { mode: 'no-cors' }).catch(() => {});</script>`,
  };
  const steps = (page: string) => [open(page), { ...tap('Go'), expect: { line: 'tapped go' } }];
  const root = suiteWith(
    pagesModule(pages),
    scenarios({
      huge: drawn(...steps('huge')),
      busy: drawn(...steps('busy'), { expect: { text: 'never' }, timeoutMs: 3000 }),
    }),
  );
  const { call, events } = await startHost(root);
  await call('scenario.runAll', {});
  await expect.poll(async () => (await call('scenario.list', {})).suite, { timeout: 90_000 }).toBeNull();
  const states = async (name: string) =>
    (await call('scenario.get', { file: `${name}.scenario.yaml` })).steps.map(({ state }) => state);
  expect(await states('huge')).toEqual(['passed', 'passed']);
  expect(await states('busy')).toEqual(['passed', 'passed', 'failed']);
  expect((await events('reading', 'huge (run)')).at(-1)).toMatchObject({
    lines: { length: 500 },
    more: 4502,
  });
  expect((await events('reading', 'busy (run)')).length).toBeLessThan(50);
  const rows = async (withPages?: boolean) =>
    (await call('story.timeline', { story: 'busy (run)', withPages })).rows.map(({ label }) => label);
  expect((await rows(true)).slice(0, 3)).toEqual(['launched', 'clicked', 'tapped']);
  expect((await rows()).slice(0, 2)).toEqual(['launched', 'tapped']);
});

test('each run has storage and cookies of its own, which last through a restart', () => {
  const count = `<script>localStorage.n = Number(localStorage.n ?? 0) + 1; say('Visit ' + localStorage.n + ' ' + (document.cookie || 'new')); document.cookie = 'a=b'</script>`;
  const steps = [open('count', { line: 'Visit 1 new' }), { restart: 'x', expect: { line: 'Visit 2 a=b' } }];
  const root = suiteWith(pagesModule({ count }), scenarios({ a: drawn(...steps) }));
  expect(testIn(root, '--repeat', '4', '--workers', '2').stdout).toContain('4 passed, 0 failed');
});

test('a scenario that does not ask for pages needs no browser, and says what it has not tested', () => {
  const root = suiteWith(
    pagesModule({ broken: '<script>null.x</script>' }),
    scenarios({
      old: [open('broken', view()), open('gone'), { expect: { sound: true } }],
      new: drawn(open('broken')),
      pressing: [open('broken'), { press: { in: 'x', key: 'Enter' } }],
    }),
  );
  const without = (env: object) =>
    cli(['test'], { cwd: root, env: { ...process.env, STORYSCOPE_BROWSER: '', ...env } }).stdout;
  const named = without({ STORYSCOPE_BROWSER: join(root, 'nothing') });
  expect(named).toMatch(/STORYSCOPE_BROWSER names .*nothing, which does not exist/);
  expect(named).toContain('the page of x, which is not drawn. Set "drawPages: true".');
  expect(named).toMatch(
    /Pages were not drawn in 2 scenarios[^]*Warning: w\/ui\/gone.html does not exist[^]*1 passed, 2 failed/,
  );
  expect(without({ STORYSCOPE_BROWSER: process.execPath })).toMatch(/The browser .* did not start/);
});

test('--update rewrites what a page shows and follows a new label, and the report has a picture', () => {
  const page = (label: string) =>
    pagesModule({ shop: `<h1>Shop</h1><button onclick="tap('buy')">${label}</button>` });
  const root = suiteWith(
    page('Buy now'),
    scenarios({
      a: drawn(open('shop', view({ heading: 'Shop' }, { button: 'Buy' })), tap('Buy'), {
        check: 'It looks right',
      }),
    }),
  );
  expect(testIn(root, '--html', 'report.html').stdout).toMatch(/- button: Buy\n.*\+ button: Buy now/);
  expect(read(root, 'report.html')).toMatch(
    /<img class="shot" src="data:image\/jpeg;base64,[^"]{1000,}"[^>]*alt="The page main: Shop, Buy now"/,
  );
  expect(testIn(root, '--update', '--html', 'report.html').stdout).toContain('1 passed');
  expect(parse(read(root, 'a.scenario.yaml')).steps).toMatchObject([
    { expect: view({ heading: 'Shop' }, { button: 'Buy now' }) },
    tap('Buy now'),
    {},
  ]);
  expect(read(root, 'report.html')).toMatch(/The Stage at this check[^]*<img class="shot"[^>]*tapped buy/);

  writeFiles(root, pagesModule({ shop: '<script>null.x</script>' }));
  const before = read(root, 'a.scenario.yaml');
  expect(testIn(root, '--update').stdout).toContain('1 failed');
  expect(read(root, 'a.scenario.yaml')).toBe(before);
});

test('a trace has what its page said, and two runs differ where their pages do, unless one was not drawn', async () => {
  const root = suiteWith(
    pagesModule({ a: '<p>Total 3</p>' }),
    scenarios({ a: drawn(open('a', { text: 'never' })), b: [open('a', { text: 'never' })] }),
  );
  const traceOf = (name: string, output: string) => {
    const { json } = testIn(root, `${name}.scenario.yaml`, '--json', '--output', output);
    return join(root, json.scenarios[0].trace);
  };
  const first = traceOf('a', 'one');
  writeFiles(root, pagesModule({ a: '<p>Total 4</p>' }));
  expect(cli(['diff', first, traceOf('a', 'two')], { cwd: root }).stdout).toMatch(
    /the page "main" differs.*Total 3.*Total 4/,
  );
  expect(cli(['diff', first, traceOf('b', 'three')], { cwd: root }).status).toBe(0);

  const { call } = await consoleFor(suiteWith());
  const { story } = await call('trace.import', { text: read(first) });
  expect(await call('page.seen', { story: story!, path: ['x'], page: 'main' })).toMatchObject({
    reading: { lines: [{ kind: 'text', text: 'Total 3' }] },
    picture: expect.stringMatching(/^data:image/),
  });
  expect(existsSync(join(root, '.storyscope', 'browser'))).toBe(false);
});

test('generated text and bars are read, and a failure says why a text or a field is of no use', () => {
  const typing = { type: { in: 'x', into: 'Name', text: 'Ann' } };
  const order = `<button onclick="tap('poll'); tap('order', { count: 2 })">Order</button>`;
  const toast = `<button onclick="say('Saved'); setTimeout(() => $('p').remove(), 1100)">Save</button>`;
  const ordering = (taps: object[]) => ({ ...tap('Order'), expect: { taps } });
  expect(
    outcomesOf({
      generated: [
        `<style>b::before { content: '€' '\\a' } li::after { content: '›' } i::after { content: 'Tip'; opacity: 0 }</style>
        <li><b>5</b><i></i></li><progress max="4" value="1"></progress>`,
        view({ text: '€ 5' }, { value: '25%' }),
      ],
      decomposed: ['<p>Cafe\u0301</p>', { line: 'Café', ...view({ text: 'Cafe\u0301' }) }],
      white: ['<p style="color: #fff">Total: 60</p>', view({ text: 'Total: 60' })],
      clipped: ['<p>A</p><p style="height: 0; overflow: hidden">Total: 60</p>', { text: 'Total' }],
      deaf: ['<label>Name <input onkeydown="return false"></label>', undefined, typing],
      redrawn: ['<label oninput="this.innerHTML += `<i></i>`">Name <input></label>', undefined, typing],
      unclickable: [
        '<label>Size <select style="pointer-events: none"><option>S<option>L</select></label>',
        undefined,
        tap('L'),
      ],
      rightToast: [
        toast,
        undefined,
        { ...tap('Save'), expect: view({ button: 'Save' }) },
        { expect: { instance: 'x', briefly: 'Saved' } },
      ],
      wrongToast: [toast, undefined, { ...tap('Save'), expect: { briefly: 'Stored' } }],
      rightTap: [order, undefined, ordering([{ id: 'order', value: { count: 2 } }])],
      wrongValue: [order, undefined, ordering([{ id: 'order', value: { count: 1 } }])],
      wrongId: [order, undefined, ordering([{ id: 'cancel' }])],
    }),
  ).toEqual({
    generated: null,
    decomposed: null,
    white: expect.stringContaining('"Total: 60" is in its page, but cannot be seen: it has the color of its'),
    clipped: expect.stringContaining('it is cut off'),
    deaf: expect.stringContaining('The field "Name" ignores keys'),
    redrawn: expect.stringContaining('The field "Name" is drawn anew at each key'),
    unclickable: expect.stringContaining('"L" takes no clicks'),
    rightToast: null,
    wrongToast: expect.stringContaining('the text that shows for a moment is not as expected'),
    rightTap: null,
    wrongValue: expect.stringMatching(/taps.*count/),
    wrongId: expect.stringContaining('taps'),
  });
});

test('a recording waits for a page that is loading, and expects the rest of a view whose page was not read', async () => {
  const { call, add, root, events } = await startHost(pageModule('a'));
  const place = { story: 's', path: ['x'], page: 'main' };
  await add('x', showing('a', { type: 'text', text: 'First' }, pageBlock(1)));
  await add('x', showing('a', { type: 'text', text: 'Second' }, pageBlock(2)));
  await call('page.open', place);
  const recording = call('scenario.record', { story: 's', name: 'r' });
  const shown = (await events('view')).at(-1).seq;
  const lines = [{ kind: 'text', text: 'Two' }] as const;
  await call('page.report', {
    ...place,
    reading: { lines: [...lines], size: { width: 400, height: 300 }, shown },
  });
  const { steps } = parse(read(root, (await recording).file));
  expect(steps[0].expect).toMatchObject({ line: ['First'], pages: { main: 1 } });
  expect(steps[1].expect.view).toEqual([{ text: 'Second' }, { page: 'main' }, { text: 'Two' }]);
});
