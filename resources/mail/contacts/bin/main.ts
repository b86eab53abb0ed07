// An agent. It keeps the contacts in a file of the profile's data folder, and hands them out as one entity.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { moduleNamed } from 'storyscope/sdk';
import type { AddressBook } from '../../storyscope-types.js';

const FIRST_CONTACTS: AddressBook = [
  { name: 'Bo Lindqvist', address: 'bo@example.com' },
  { name: 'Chen Wei', address: 'chen@example.com' },
];

let opening: Promise<string> | undefined;

const module = moduleNamed('contacts').start({
  async onIntent(intent) {
    opening ??= openBook().catch((error: unknown) => {
      // The file may be repaired by the next ask.
      opening = undefined;
      throw error;
    });
    const book = await opening;
    switch (intent.action) {
      case 'mail.contacts.book':
        return book;
      case 'mail.contacts.save': {
        const { contact } = await module.values(intent);
        return store(book, [...without(contact.address), contact]);
      }
      case 'mail.contacts.remove':
        return store(book, without((await module.values(intent)).address));
    }
  },
});

const file = (): string => join(module.dataFolder, 'contacts.json');

function load(): AddressBook {
  return existsSync(file()) ? (JSON.parse(readFileSync(file(), 'utf8')) as AddressBook) : FIRST_CONTACTS;
}

function without(address: string): AddressBook {
  return load().filter((contact) => contact.address !== address);
}

function store(book: string, contacts: AddressBook): Promise<void> {
  contacts.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  writeFileSync(file(), JSON.stringify(contacts, null, 2));
  return module.entity(book).set(contacts);
}

/** The reference is kept in an own link, so that after a restart the stories still watch the right entity. */
async function openBook(): Promise<string> {
  const kept = module.ownLink<string>('book');
  const book = (await kept.get()) ?? (await module.createEntity('mail.AddressBook', load()));
  await module.entity(book).set(load());
  await kept.set(book);
  return book;
}
