// Edits a draft, and removes itself once that is sent or discarded.
import { moduleNamed, type PageTap } from 'storyscope/sdk';
import { refusalOf, watchContacts } from '../../lib/agents.js';
import type { AddressBook, Draft } from '../../storyscope-types.js';
import type { ComposeData } from '../page-data.js';

let draft: Draft | undefined;
let contacts: AddressBook = [];
let problem: string | null = null;

const module = moduleNamed('compose').start({
  async onIntent(intent) {
    draft = (await module.values(intent)).draft;
    problem = null;
    await draw();
  },

  async onTap({ id, value }: PageTap) {
    if (id === 'discard') return module.removeSelf();
    // The host checks the page's value against the schema of mail.Draft.
    const parameters = { draft: { type: 'mail.Draft', value: value as Draft } } as const;
    problem = await refusalOf(module.ask({ action: 'mail.account.send', parameters }));
    return problem ? draw() : module.removeSelf();
  },
});

await watchContacts(module, (all) => {
  contacts = all;
  return draw();
});

async function draw(): Promise<void> {
  if (!draft) return;
  const data: ComposeData = { draft, contacts, problem };
  await module.show([{ type: 'page', id: 'compose', src: 'dist/index.html', data }]);
}
