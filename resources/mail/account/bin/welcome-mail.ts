import type { Message } from '../../storyscope-types.js';

/** What a new account has received, newest first. The times are local, so they show the same day everywhere. */
export const WELCOME_MAIL: Message[] = [
  {
    id: 3,
    folder: 'inbox',
    from: { name: 'Bo Lindqvist', address: 'bo@example.com' },
    to: 'ann@example.com',
    date: '2025-03-12T09:30',
    subject: 'Lunch on Friday?',
    body: 'The noodle place by the harbor has opened again. Shall we go at noon?',
    unread: true,
  },
  {
    id: 2,
    folder: 'inbox',
    from: { name: 'Dara Okafor', address: 'dara@example.org' },
    to: 'ann@example.com',
    date: '2025-03-11T16:05',
    subject: 'Your talk is accepted',
    body: 'We liked your proposal. You have 25 minutes on the second day. Please send a title by April.',
    unread: true,
  },
  {
    id: 1,
    folder: 'inbox',
    from: { name: 'Chen Wei', address: 'chen@example.com' },
    to: 'ann@example.com',
    date: '2025-03-09T11:45',
    subject: 'Notes from the review',
    body: 'We agreed to ship the search first, and to leave the filters for May.',
    unread: false,
  },
];
