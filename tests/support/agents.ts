// A small app with agents, for the tests of profiles, agents and secrets.
import { moduleFiles, puppet, STRING, type Files } from './files.js';

const ACCOUNT = `
import { startModule } from 'storyscope/sdk';
startModule({
  async onIntent(intent, module) {
    const { user } = await module.values(intent);
    console.log('asked', intent.action, user ?? '');
    if (user === 'crash') process.exit(3);
    if (user === 'nobody') throw new Error('no such user');
    if (intent.action === 'account.signIn') await module.ownLink('user').set(user);
    if (intent.action === 'account.count') return module.ownLink('count').update((count = 0) => count + 1);
    return (await module.ownLink('user').get()) ?? null;
  },
});`;

const INBOX = `
import { startModule } from 'storyscope/sdk';
const module = startModule({
  onIntent: () => module.ask({ action: 'account.who' }),
  onTap: ({ value }) =>
    module.ask({ action: 'account.signIn', parameters: { user: { value } } }).catch((error) => error.status),
});
module.agent('account').link('user').watch((user) =>
  module.show([{ type: 'text', text: user ? 'Hello ' + user : 'Signed out' }, { type: 'input', id: 'user', label: 'User' }]),
);`;

/** `account` and `inbox` are an ordinary agent and module. The puppets `a` (a module), `p` and `q` (agents) run scripts. */
export function appWithAgents(settings: object = {}): Files {
  return {
    ...moduleFiles(
      'account',
      { 'account.signIn': { user: STRING }, 'account.who': {}, 'account.count': {} },
      ACCOUNT,
    ),
    ...moduleFiles('inbox', { 'inbox.open': {} }, INBOX),
    ...puppet('a'),
    ...puppet('p'),
    ...puppet('q'),
    'storyscope.json': { agents: ['account', 'p', 'q'], ...settings },
  };
}

export const OPEN_INBOX = { action: 'inbox.open' };
export const signIn = (value: string) => ({ action: 'account.signIn', parameters: { user: { value } } });
/** The text of a script that asks. */
export const asking = (intent: object) => `module.ask(${JSON.stringify(intent)})`;
