// An agent. Its own links say who is signed in and hold the mail, and every story watches them.
import { moduleNamed } from 'storyscope/sdk';
import { DEMO_PASSWORD, OWNER } from '../../lib/demo.js';
import type { Contact, Draft, Message } from '../../storyscope-types.js';
import { WELCOME_MAIL } from './welcome-mail.js';

const ADDRESS = /^[^\s@]+@[^\s@]+\.[^\s@]+$/;

const module = moduleNamed('account').start({
  async onIntent(intent) {
    switch (intent.action) {
      case 'mail.account.signIn': {
        const { address, password } = await module.values(intent);
        return signIn(address, password);
      }
      case 'mail.account.signOut':
        return user.erase();
      case 'mail.account.read':
        return read((await module.values(intent)).id);
      case 'mail.account.send':
        return send((await module.values(intent)).draft);
    }
  },
});

const user = module.ownLink<Contact>('user');
const messages = module.ownLink<Message[]>('messages');

async function signIn(address: string, password: string): Promise<Contact> {
  const expected = process.env.MAIL_PASSWORD || DEMO_PASSWORD;
  if (address.trim().toLowerCase() !== OWNER.address || password !== expected)
    throw new Error('The address or the password is wrong.');
  await messages.update((all = WELCOME_MAIL) => all);
  await user.set(OWNER);
  return OWNER;
}

async function signedInUser(): Promise<Contact> {
  const contact = await user.get();
  if (!contact) throw new Error('Sign in first.');
  return contact;
}

async function read(id: number): Promise<Message> {
  await signedInUser();
  // Two stories may change the list at once. Unlike a get and a set, an update loses neither change.
  await messages.update((all = []) =>
    all.map((message) => (message.id === id ? { ...message, unread: false } : message)),
  );
  const found = (await messages.get())?.find((message) => message.id === id);
  if (!found) throw new Error(`There is no message ${id}.`);
  return found;
}

async function send({ to, subject, body }: Draft): Promise<void> {
  const from = await signedInUser();
  if (!ADDRESS.test(to)) throw new Error(`"${to}" is not a mail address.`);
  const date = new Date().toISOString();
  await messages.update((all = []) => {
    const id = Math.max(0, ...all.map((message) => message.id)) + 1;
    return [
      { id, folder: 'sent', from, to, date, subject: subject || '(no subject)', body, unread: false },
      ...all,
    ];
  });
}
