import type { Message } from '../storyscope-types.js';

export type Folder = Message['folder'];

export interface Row {
  id: number;
  /** The sender or, in Sent, the recipient. */
  who: string;
  date: string;
  subject: string;
  preview: string;
  unread: boolean;
}

/** What the module gives its page. */
export interface InboxData {
  user: string;
  folder: Folder;
  unread: number;
  selected: number | null;
  rows: Row[];
}
