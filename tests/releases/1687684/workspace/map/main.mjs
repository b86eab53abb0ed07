// A module with a page. Its scenarios pass with no browser.
import { startModule } from 'storyscope/sdk';

const show = (module, zoom) =>
  module.show([
    { type: 'heading', text: 'Map' },
    { type: 'page', id: 'map', src: 'ui/index.html', data: { zoom } },
  ]);

startModule({
  onIntent: (_intent, module) => show(module, 1),
  async onTap({ value }, module) {
    await show(module, value.zoom);
    return value;
  },
});
