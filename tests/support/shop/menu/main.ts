// A shop with planted bugs, for the tests and the pictures of debugging.
import { startModule } from 'storyscope/sdk';

const buttons = ['Cake', 'Tea', 'Soup'].map((label) => ({ type: 'button', id: label, label }) as const);

startModule({
  onIntent: (_intent, module) => module.show(buttons),
  async onTap({ id }, module) {
    const parameters = { item: { type: 'shop.Item', value: id } };
    const { result } = await module.addModule('prices', { action: 'shop.price', parameters });
    const { euros } = result as { euros: number };
    await module.show([...buttons, { type: 'text', text: `${id} costs ${euros} euros` }]);
  },
});
