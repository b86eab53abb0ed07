// Widgets that recorders get wrong. Each is played by a person's own input, and has the steps that it should give.
import type { FrameLocator, Page } from '@playwright/test';
import { expect } from '../fixtures.js';

export interface Widget {
  html: string;
  play(frame: FrameLocator, page: Page): Promise<unknown>;
  /** Without the instance that they are in. */
  steps: object[];
  /** The page says these once it has been played. */
  says: string[];
  /** What it says last, if the scenario does not expect that. */
  last?: string;
  /** Some that the scenario expects. */
  taps?: object[];
  briefly?: string[];
  note?: RegExp;
}

const button = (frame: FrameLocator, name: string) => frame.getByRole('button', { name, exact: true });
const rows = ['Milk', 'Eggs', 'Tea'];

async function middleOf(frame: FrameLocator, selector: string) {
  const { x, y, width, height } = (await frame.locator(selector).boundingBox())!;
  return [x + width / 2, y + height / 2] as const;
}

export const WIDGETS: Record<string, Widget> = {
  form: {
    html: `<form onsubmit="event.preventDefault(); tap('save', Object.fromEntries(new FormData(this)))">
      <label>Name <input name="name"></label>
      <label><input type="checkbox" name="gift" style="opacity: 0; position: absolute; width: 0"><i>☐</i> Gift</label>
      <label><input type="radio" name="speed" value="fast"> Fast</label>
      <select name="size" aria-label="Size"><option>Small<option>Large</select>
      <input type="date" name="day" aria-label="Day"> <button>Save</button></form>`,
    async play(frame, page) {
      await frame.getByLabel('Name').click();
      await page.keyboard.type('Adx');
      await page.keyboard.press('Backspace');
      await page.keyboard.type('a ${x}');
      await frame.getByText('Gift').click();
      await frame.getByLabel('Fast').click();
      await frame.getByLabel('Size').selectOption('Large');
      await frame.getByLabel('Day').fill('2020-05-17');
      await frame.getByLabel('Name').press('Enter');
    },
    steps: [
      { type: { into: 'Name', text: 'Ada $${x}' } },
      { tap: { on: '☐ Gift' } },
      { tap: { on: 'Fast' } },
      { tap: { on: 'Large' } },
      { type: { into: 'Day', text: '2020-05-17' } },
      { press: { key: 'Enter', on: 'Name' } },
    ],
    says: ['tapped save {"name":"Ada ${x}","gift":"on","speed":"fast","size":"Large","day":"2020-05-17"}'],
  },

  rows: {
    html: `${rows.map((row) => `<div><span ondblclick="tap('edit', '${row}')">${row}</span> <button onclick="tap('delete', '${row}')">Delete</button></div>`).join('')}
      <button onclick="tap('first')">More</button><button onclick="tap('second')">More</button>
      <button id="icon" onclick="tap('icon')" style="width: 30px; height: 20px"></button>`,
    async play(frame) {
      await button(frame, 'Delete').nth(1).click();
      await frame.getByText('Tea', { exact: true }).dblclick();
      await button(frame, 'More')
        .nth(1)
        .click({ modifiers: ['Shift'] });
      await frame.locator('#icon').click();
    },
    steps: [
      { tap: { on: 'Delete', within: 'Eggs' } },
      { tap: { on: 'Tea', double: true } },
      { tap: { on: 'More', nth: 2, hold: 'Shift' } },
      { tap: { on: '(button)' } },
    ],
    says: ['tapped delete "Eggs"', 'tapped edit "Tea"', 'tapped second', 'tapped icon'],
    taps: [{ id: 'delete', value: 'Eggs' }, { id: 'icon' }],
    note: /a control with no name/,
  },

  select: {
    html: `<div role="combobox" aria-label="Fruit" tabindex="0" style="width: 80px">None</div><script>
      $('[role=combobox]').onmousedown = () => {
        document.body.insertAdjacentHTML('beforeend', '<ul role="listbox"><li role="option">Pear<li role="option">Plum</ul>');
        $('ul').onclick = ({ target }) => (($('[role=combobox]').textContent = target.textContent), $('ul').remove(), tap('fruit', target.textContent));
      };</script>`,
    async play(frame) {
      await frame.getByRole('combobox').click();
      await frame.getByRole('option', { name: 'Plum' }).click();
    },
    steps: [{ tap: { on: 'Fruit' } }, { tap: { on: 'Plum' } }],
    says: ['tapped fruit "Plum"'],
  },

  hover: {
    html: `<style>.menu button { display: none } .menu:hover button { display: inline }</style>
      <div class="menu"><span>Ann</span> <button onclick="tap('out')">Sign out</button></div>
      <div id="tools" onmouseenter="this.insertAdjacentHTML('beforeend', '<button onclick=tap(&quot;share&quot;)>Share</button>')" onmouseleave="this.lastChild.remove()"><span>Tools</span></div>
      <button onclick="tap('plain')">Plain</button>`,
    async play(frame) {
      await frame.getByText('Ann').hover();
      await button(frame, 'Sign out').click();
      await expect(frame.getByText('tapped out')).toBeVisible();
      await button(frame, 'Plain').click();
      await expect(frame.getByText('tapped plain')).toBeVisible();
      await frame.getByText('Tools').hover();
      await button(frame, 'Share').click();
    },
    steps: [
      { hover: { on: 'Ann' } },
      { tap: { on: 'Sign out' } },
      { tap: { on: 'Plain' } },
      { hover: { on: 'Tools' } },
      { tap: { on: 'Share' } },
    ],
    says: ['tapped out', 'tapped share'],
  },

  chat: {
    html: `<div contenteditable aria-label="Message" onkeydown="if (event.key === 'Enter') { event.preventDefault(); tap('send', this.textContent); this.textContent = '' }"></div>
      <input aria-label="Search" oninput="tap('search', this.value)">`,
    async play(frame, page) {
      await frame.getByLabel('Message').click();
      await page.keyboard.type('Hi there');
      await page.keyboard.press('Enter');
      await expect(frame.getByText('tapped send')).toBeVisible();
      await frame.getByLabel('Search').pressSequentially('tea', { delay: 30 });
    },
    steps: [
      { type: { into: 'Message', text: 'Hi there' } },
      { press: { key: 'Enter' } },
      { type: { into: 'Search', text: 'tea', keyByKey: true } },
    ],
    says: ['tapped send "Hi there"', 'tapped search "t"', 'tapped search "tea"'],
  },

  confirm: {
    html: `<button onclick="confirm('Delete it?') ? tap('delete') : say('Kept')">Delete</button>`,
    async play(frame, page) {
      page.once('dialog', (dialog) => dialog.dismiss());
      await button(frame, 'Delete').click();
      await expect(frame.getByText('Kept')).toBeVisible();
      page.once('dialog', (dialog) => dialog.accept());
      await button(frame, 'Delete').click();
    },
    steps: [{ tap: { on: 'Delete', answer: false } }, { tap: { on: 'Delete', answer: true } }],
    says: ['Delete it?', 'Kept', 'tapped delete'],
  },

  list: {
    html: `<div aria-label="Rows" role="list" style="height: 100px; overflow: auto"><div id="rows" style="height: 20000px; position: relative"></div></div><script>
      const draw = () => {
        const first = Math.floor($('[role=list]').scrollTop / 20);
        $('#rows').innerHTML = '';
        for (let n = first; n < first + 5; n++)
          $('#rows').insertAdjacentHTML('beforeend', '<button style="position: absolute; top: ' + 20 * n + 'px" onclick="tap(\\'row\\', ' + n + ')">Row ' + n + '</button>');
      };
      $('[role=list]').onscroll = draw; draw();</script>`,
    async play(frame, page) {
      await page.mouse.move(...(await middleOf(frame, '[role=list]')));
      await page.mouse.wheel(0, 2000);
      await button(frame, 'Row 102').click();
    },
    steps: [{ scroll: { on: 'Rows', to: 2000 } }, { tap: { on: 'Row 102' } }],
    says: ['tapped row 102'],
  },

  toast: {
    html: `<button onclick="save()">Save</button> <button onclick="tap('other')">Other</button><br><button id="next" onclick="tap('next')">Next</button><script>
      function save() {
        document.body.insertAdjacentHTML('beforeend', '<div id="toast" style="position: fixed; inset: 30px 0 0; background: gold">Saved</div>');
        setTimeout(() => $('#toast').remove(), 2000);
      }</script>`,
    async play(frame) {
      await button(frame, 'Save').click();
      await button(frame, 'Other').click({ delay: 200 });
      await button(frame, 'Next').click();
    },
    steps: [{ tap: { on: 'Save' } }, { tap: { on: 'Other' } }, { tap: { on: 'Next' } }],
    says: ['tapped next'],
    briefly: ['Saved'],
  },

  canvas: {
    html: `<canvas width="100" height="60" onclick="tap('point', 7)"></canvas>
      <div id="knob" onpointerup="tap('dragged')" style="width: 200px">Drag me</div>
      <my-card></my-card><script>
      $('my-card').attachShadow({ mode: 'open' }).innerHTML = '<h2>Card</h2><button onclick="tap(&quot;inner&quot;)">Inner</button>';
      tap('loaded');</script>`,
    async play(frame, page) {
      await expect(frame.getByText('tapped loaded')).toBeVisible();
      await frame.locator('canvas').click();
      await expect(frame.getByText('tapped point')).toBeVisible();
      const [x, y] = await middleOf(frame, '#knob');
      await page.mouse.move(x, y);
      await page.mouse.down();
      await page.mouse.move(x + 40, y, { steps: 3 });
      await page.mouse.up();
      await expect(frame.getByText('tapped dragged')).toBeVisible();
      await button(frame, 'Inner').click();
    },
    steps: [
      { tap: { page: 'main', on: 'point', value: 7 } },
      { tap: { page: 'main', on: 'dragged' } },
      { tap: { on: 'Inner' } },
    ],
    says: ['Card', 'tapped inner'],
    note: /such as a drag or a click on a canvas/,
  },

  steppers: {
    html: `<label>Count <input type="number" value="1" onchange="say('Count ' + this.value)"></label>
      <div role="slider" aria-label="Volume" aria-valuenow="0" style="width: 200px; height: 20px"
        onpointerdown="say('Volume ' + (this.ariaValueNow = Math.round(event.offsetX / 20)))"></div>`,
    async play(frame, page) {
      const { width } = (await frame.getByLabel('Count').boundingBox())!;
      await frame.getByLabel('Count').hover();
      await frame.getByLabel('Count').click({ position: { x: width - 12, y: 4 } });
      await page.keyboard.press('ArrowUp');
      await page.keyboard.press('ArrowDown');
      await frame.getByRole('slider').click({ position: { x: 160, y: 10 } });
    },
    steps: [
      { press: { key: 'ArrowUp', on: 'Count' } },
      { press: { key: 'ArrowUp' } },
      { press: { key: 'ArrowDown' } },
      { tap: { on: 'Volume', at: { x: expect.closeTo(160, -1), y: expect.closeTo(10, -1) } } },
    ],
    says: ['Count 2', 'Count 3', 'Volume 8'],
  },

  editor: {
    html: `<div contenteditable aria-label="Text"></div>
      <button onmousedown="event.preventDefault(); document.execCommand('bold')">Bold</button>
      <button onclick="tap('save', $('b').textContent)">Save</button>`,
    async play(frame, page) {
      await frame.getByLabel('Text').click();
      await page.keyboard.type('Hi ');
      await button(frame, 'Bold').click();
      await page.keyboard.type('there');
      await button(frame, 'Save').click();
    },
    steps: [
      { type: { into: 'Text', text: 'Hi ' } },
      { tap: { on: 'Bold' } },
      { type: { into: 'Text', text: 'Hi there' } },
      { tap: { on: 'Save' } },
    ],
    says: ['tapped save "there"'],
  },

  board: {
    html: `<button onclick="say('Begun')">Begin</button> <button onclick="tap('end')">End</button>
      <div id="card" draggable="true">Card</div><h2>Done</h2>
      <div id="done" style="height: 40px" ondragover="event.preventDefault()" ondrop="this.append($('#card'))"></div>`,
    async play(frame) {
      await button(frame, 'Begin').click();
      await frame.locator('#card').dragTo(frame.locator('#done'), { steps: 4 });
      await expect(frame.locator('#done')).toHaveText('Card');
      await button(frame, 'End').click();
    },
    steps: [{ tap: { on: 'Begin' } }, { tap: { on: 'End' } }],
    says: ['Begun'],
    last: 'tapped end',
    note: /changed itself after something that no step can do/,
  },

  clock: {
    html: `<p id="clock">Open for 0 frames</p><button onclick="tap('ping')">Ping</button><script>
      let frames = 0;
      setInterval(() => ($('#clock').textContent = 'Open for ' + ++frames + ' frames'), 16);</script>`,
    async play(frame) {
      await expect(frame.getByText(/for \d{2,} frames/)).toBeVisible();
      await button(frame, 'Ping').click();
      await expect(frame.getByText(/for \d{3,} frames/)).toBeVisible();
    },
    steps: [{ tap: { on: 'Ping' } }],
    says: ['Open for ${any} frames', 'tapped ping'],
  },
};
