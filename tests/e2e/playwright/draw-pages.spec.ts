import { opening, pagesModule } from '../../support/pages.js';
import { expect, test, writeFiles } from '../fixtures.js';

test.use({
  drawPages: true,
  sandbox: async ({ sandbox }, use) => {
    writeFiles(
      sandbox.workspace,
      pagesModule({
        shop: `<ul>${['Tea', 'Milk'].map((row) => `<li>${row} <button onclick="confirm('Sure?') && tap('buy', '${row}')">Buy</button>`).join('')}</ul>
          <input aria-label="Note" onkeydown="event.key === 'Enter' && say(this.value + ' at ' + innerWidth)">
          <button onclick="null.x">Break</button>`,
      }),
    );
    await use(sandbox);
  },
});

test("an instance's calls and matchers reach into its page, and the story is copied as such a test", async ({
  host,
}) => {
  const story = host.story('s');
  const shop = story.instance('x');
  await story.add('x', opening('shop'));
  await shop.resizePage(500, 400);
  expect(await shop.tap('Buy', { within: 'Milk', answer: true })).toBe(1);
  await expect(shop).toHaveJustTapped([{ id: 'buy', value: /Milk/ }]);
  await expect(shop).not.toHaveJustTapped([{ id: 'buy', value: 'Tea' }]);
  await expect(shop).toShowText('tapped buy "Milk"');
  await expect(shop).not.toShowText('tapped buy "Tea"');
  await shop.type('Note', 'Soon');
  await shop.press('Enter');
  await expect(shop).toShowText(/^Soon at 500$/);

  const { text } = await host.client.call('story.playwright', { story: 's' });
  expect(text).toMatch(
    /drawPages: true[^]*x\.resizePage\(500, 400\)[^]*x\.tap\('Buy', \{ within: 'Milk', answer: true \}\)[^]*toHaveJustTapped[^]*x\.type\('Note', 'Soon'\)[^]*x\.press\('Enter'\)[^]*Soon at 500/,
  );
});

test('a broken page fails a matcher at once, and the test too', async ({ host }) => {
  const story = host.story('s');
  await story.add('x', opening('shop'));
  await story.instance('x').tap('Break');
  await expect(expect(story.instance('x')).toShowText('never', { timeout: 600_000 })).rejects.toThrow(
    /The page of x failed at w\/ui\/shop.html:\d+: Uncaught TypeError/,
  );
  // The fixture fails it as it ends.
  test.fail();
});
