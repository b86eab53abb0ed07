import { facet, moduleFiles, PUPPET, STRING, type Files } from './files.js';

/** A page that writes out its data, and lends `onData`, `onTheme` and `tap` to whoever evaluates in it. */
export const PAGE = `<!doctype html>
<html lang="en"><title>Test</title>
<output></output> <input aria-label="Note"> <button>Choose</button>
<div style="height: 2000px"></div>
<script type="module">
  import * as page from '/storyscope/page.js';
  Object.assign(window, page, { born: Math.random() });
  page.onData((data) => (document.querySelector('output').textContent = JSON.stringify(data)));
  document.querySelector('button').onclick = () => page.tap('choose', { id: 7 });
</script>`;

/** A puppet with that page. A tap on `choose` is answered with what it got, and shows that. */
export function pageModule(name: string, fields: object = {}): Files {
  const onTap = `onTap: async (tap, module) => {
    if (tap.id === 'fail') throw new Error('no such thing');
    await module.show([{ type: 'page', id: 'main', src: 'ui/index.html', data: { tapped: tap } }]);
    return { got: tap };
  },`;
  return {
    [`${name}/meta/${name}.cmx`]: facet({ [`${name}.script`]: { script: STRING } }, fields),
    [`${name}/main.mjs`]: PUPPET.replace(/onTap: .*/, onTap),
    [`${name}/ui/index.html`]: PAGE,
  };
}

export const pageBlock = (data?: unknown, more: object = {}) => ({
  type: 'page',
  id: 'main',
  src: 'ui/index.html',
  data,
  ...more,
});

/** The intent that has a page module show these blocks. */
export const showing = (name: string, ...blocks: object[]) => ({
  action: `${name}.script`,
  parameters: { script: { value: `await module.show(${JSON.stringify(blocks)})` } },
});

/**
 * The module "w", with a page for each of these bodies. Its action `w.open` shows the one that it names. A page has
 * `tap`, `$`, and `say`, which adds a line. Each tap is said too, once the module has it. A tap on `fail` throws.
 */
export function pagesModule(bodies: Record<string, string>): Files {
  const head = `<!doctype html><meta charset="utf-8"><script>
    const bridge = window[Symbol.for('storyscope.page')];
    const $ = (selector) => document.querySelector(selector);
    const tap = bridge.tap;
    const say = (text) => document.body.append(Object.assign(document.createElement('p'), { textContent: text }));
    let said = 0;
    addEventListener('DOMContentLoaded', () => bridge.onData((taps) => taps.slice(said).forEach((text) => (said++, say(text)))));
  </script><body>`;
  return {
    ...moduleFiles(
      'w',
      { 'w.open': { page: STRING } },
      `import { startModule } from 'storyscope/sdk';
      const taps = [];
      let page;
      const draw = () => module.show([{ type: 'page', id: 'main', src: 'ui/' + page + '.html', data: taps }]);
      const module = startModule({
        onIntent: ({ parameters }) => ((page = parameters.page.value), draw()),
        async onTap({ id, value }) {
          if (id === 'fail') throw new Error('no such thing');
          taps.push('tapped ' + id + (value === undefined ? '' : ' ' + JSON.stringify(value)));
          await draw();
          return taps.length;
        },
      });`,
    ),
    ...Object.fromEntries(Object.entries(bodies).map(([name, body]) => [`w/ui/${name}.html`, head + body])),
  };
}

export const opening = (page: string) => ({ action: 'w.open', parameters: { page: { value: page } } });
