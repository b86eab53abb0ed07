// Shows one message. It has no page: the Stage draws its blocks.
import { moduleNamed, type View } from 'storyscope/sdk';
import { watchContacts } from '../../lib/agents.js';
import type { AddressBook, Draft, Message } from '../../storyscope-types.js';

let message: Message | undefined;
let contacts: AddressBook | undefined;

const module = moduleNamed('reader').start({
  async onIntent(intent) {
    message = (await module.values(intent)).message;
    await draw();
  },

  async onTap({ id }) {
    if (!message) return;
    if (id === 'save')
      await module.ask({
        action: 'mail.contacts.save',
        parameters: { contact: { type: 'mail.Contact', value: message.from } },
      });
    else
      await module.addModule(
        'reply',
        { action: 'mail.compose', parameters: { draft: { type: 'mail.Draft', value: replyTo(message) } } },
        { arrangement: 'sequential', dependency: 'dependent' },
      );
  },
});

await watchContacts(module, (all) => {
  contacts = all;
  return draw();
});

function replyTo({ from, subject, body }: Message): Draft {
  return { to: from.address, subject: `Re: ${subject}`, body: `\n\n> ${body}` };
}

async function draw(): Promise<void> {
  if (!message || !contacts) return;
  const { folder, from, to, subject, body } = message;
  const view: View = [
    { type: 'heading', text: subject },
    { type: 'fields', fields: { From: `${from.name} <${from.address}>`, To: to } },
    { type: 'text', text: body },
  ];
  if (folder === 'inbox') {
    view.push({ type: 'button', id: 'reply', label: 'Reply' });
    if (!contacts.some(({ address }) => address === from.address))
      view.push({ type: 'button', id: 'save', label: 'Add to contacts' });
  }
  await module.show(view);
}
