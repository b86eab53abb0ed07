import { facet, PUPPET, STRING, type Files } from './files.js';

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
