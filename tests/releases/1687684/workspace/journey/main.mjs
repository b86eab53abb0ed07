// A parent whose handler adds its child, and so adds it again when the story is resumed.
import { startModule } from 'storyscope/sdk';

startModule({
  async onIntent({ parameters: { to } }, module) {
    await module.show([{ type: 'text', text: `Journey to ${to.value.name}` }]);
    const intent = { action: 'pin.show', handler: 'card', parameters: { city: to } };
    return (await module.addModule('card', intent)).result;
  },
});
