// The first module of a story. It lists the mail, and opens the other modules beside itself.
import { moduleNamed, StoryscopeError, type IntentFor, type PageTap } from 'storyscope/sdk';
import type { Contact, Message } from '../../storyscope-types.js';
import type { Folder, InboxData, Row } from '../page-data.js';

const PREVIEW_LENGTH = 80;

let user: Contact | undefined;
let messages: Message[] = [];
let folder: Folder = 'inbox';
let selected: number | null = null;

const module = moduleNamed('inbox').start({
  onIntent() {},

  async onTap({ id, value }: PageTap) {
    switch (id) {
      case 'folder':
        folder = value === 'sent' ? 'sent' : 'inbox';
        return draw();
      case 'open': {
        const message = await module.ask({
          action: 'mail.account.read',
          parameters: { id: { type: 'mail.MessageId', value: Number(value) } },
        });
        const parameters = { message: { type: 'mail.Message', value: message } } as const;
        return openPane({ action: 'mail.show', parameters }, message.id);
      }
      case 'compose':
        return openPane({
          action: 'mail.compose',
          parameters: { draft: { type: 'mail.Draft', value: { to: '', subject: '', body: '' } } },
        });
      case 'contacts':
        return openPane({ action: 'mail.people' });
      case 'sign-out':
        await module.ask({ action: 'mail.account.signOut' });
    }
  },
});

const account = module.agent('account');

account.link<Message[]>('messages').watch((all = []) => {
  messages = all;
  return user && draw();
});

account.link<Contact>('user').watch(async (current) => {
  const hasSignedOut = user && !current;
  user = current;
  if (hasSignedOut) await closeMail();
  await draw();
  if (!user)
    await module.addModule(
      'login',
      { action: 'mail.login' },
      { arrangement: 'sequential', dependency: 'dependent' },
    );
});

/** The name is always "pane", so its module is reused for the next message, and replaced for anything else. */
async function openPane(
  intent: IntentFor<'mail.show' | 'mail.compose' | 'mail.people'>,
  messageId: number | null = null,
): Promise<void> {
  selected = messageId;
  await draw();
  await module.addModule('pane', intent, { dependency: 'dependent' });
}

async function closeMail(): Promise<void> {
  folder = 'inbox';
  selected = null;
  try {
    await module.child('pane').remove();
  } catch (error) {
    // There may be no pane: none was opened, or its module has removed itself.
    if (!(error instanceof StoryscopeError && error.status === 'INVALID_MOD')) throw error;
  }
}

function rowOf({ id, from, to, date, subject, body, unread }: Message): Row {
  const who = folder === 'sent' ? `To ${to}` : from.name;
  return { id, who, date, subject, preview: body.slice(0, PREVIEW_LENGTH), unread };
}

function draw(): Promise<void> {
  if (!user) return module.show([{ type: 'text', text: 'You are signed out.' }]);
  const data: InboxData = {
    user: user.name,
    folder,
    unread: messages.filter((message) => message.unread).length,
    selected,
    rows: messages.filter((message) => message.folder === folder).map(rowOf),
  };
  return module.show([{ type: 'page', id: 'inbox', src: 'dist/index.html', data }]);
}
