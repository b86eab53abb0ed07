// What the modules share in their use of the agents.
import { StoryscopeError, type ContextOf } from 'storyscope/sdk';
import type { AddressBook } from '../storyscope-types.js';

/** Hears the contacts now, and whenever any story changes them. */
export async function watchContacts(
  module: Pick<ContextOf<'people'>, 'ask' | 'entity'>,
  listener: (contacts: AddressBook) => Promise<void>,
): Promise<void> {
  const book = await module.ask({ action: 'mail.contacts.book' });
  module.entity<'mail.AddressBook'>(book).watch(listener);
}

/** Gives the reason if an agent refuses the ask, or null if it succeeds. Any other failure is thrown. */
export async function refusalOf(ask: Promise<unknown>): Promise<string | null> {
  try {
    await ask;
    return null;
  } catch (error) {
    if (!(error instanceof StoryscopeError && error.status === 'HANDLER_REJECTED')) throw error;
    // The agent's own words come after those that say who rejected the ask.
    return error.message.replace(/^.*? rejected the intent: /, '');
  }
}
