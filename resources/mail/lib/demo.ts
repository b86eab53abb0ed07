import type { Contact } from '../storyscope-types.js';

/** The only account. */
export const OWNER: Contact = { name: 'Ann Rivera', address: 'ann@example.com' };

/** The password while the secret MAIL_PASSWORD is not set, so that the example works with no set-up. */
export const DEMO_PASSWORD = 'open-sesame';
