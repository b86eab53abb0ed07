// A module in TypeScript, of two files.
import { startModule, type Intent } from 'storyscope/sdk';
import { Currency, priceOf, type Fare } from './price.js';

void startModule({
  async onIntent({ parameters }: Intent, module) {
    const price = priceOf(parameters?.fare?.value as Fare, Currency.Euro);
    await module.show([
      { type: 'fields', fields: { Price: price, Ticket: `T-${process.pid}` } },
      { type: 'button', id: 'outward', label: 'Book' },
      { type: 'button', id: 'return', label: 'Book' },
    ]);
    return { price, ticket: `T-${process.pid}` };
  },
  onTap: ({ id }) => id,
});
