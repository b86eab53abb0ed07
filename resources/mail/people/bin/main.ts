// Lists the contacts, and writes to one or removes it.
import { moduleNamed, type View } from 'storyscope/sdk';
import { watchContacts } from '../../lib/agents.js';
import type { AddressBook } from '../../storyscope-types.js';

let contacts: AddressBook = [];
let selected = '';

const module = moduleNamed('people').start({
  onIntent() {},

  async onTap({ id, value = '' }) {
    switch (id) {
      case 'contacts':
        selected = value;
        return draw();
      case 'remove':
        await module.ask({ action: 'mail.contacts.remove', parameters: { address: { value: selected } } });
        return;
      case 'write':
        await module.addModule(
          'letter',
          {
            action: 'mail.compose',
            parameters: { draft: { type: 'mail.Draft', value: { to: selected, subject: '', body: '' } } },
          },
          { arrangement: 'sequential', dependency: 'dependent' },
        );
    }
  },
});

await watchContacts(module, (all) => {
  contacts = all;
  return draw();
});

function draw(): Promise<void> {
  const items = contacts.map(({ name, address }) => ({
    id: address,
    title: name,
    subtitle: address,
    selected: address === selected,
  }));
  const view: View = [
    { type: 'heading', text: 'Contacts' },
    items.length > 0
      ? { type: 'list', id: 'contacts', items }
      : { type: 'text', text: 'You have no contacts.' },
  ];
  if (items.some((item) => item.selected))
    view.push(
      { type: 'button', id: 'write', label: 'Write' },
      { type: 'button', id: 'remove', label: 'Remove' },
    );
  return module.show(view);
}
