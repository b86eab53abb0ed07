import type { AddressBook, Draft } from '../storyscope-types.js';

/** What the module gives its page. */
export interface ComposeData {
  /** What the form starts with. The page keeps the edits until they are sent. */
  draft: Draft;
  contacts: AddressBook;
  problem: string | null;
}
