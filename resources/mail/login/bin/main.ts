// The sign-in form. It removes itself once somebody signs in, in this story or in another.
import { moduleNamed, type PageTap } from 'storyscope/sdk';
import { refusalOf } from '../../lib/agents.js';
import { DEMO_PASSWORD, OWNER } from '../../lib/demo.js';

let attempt: Promise<void> | undefined;

const module = moduleNamed('login').start({
  onIntent: () => draw(null),

  onTap({ value }: PageTap) {
    const { address, password } = value as { address: string; password: string };
    attempt = signIn(address, password);
    return attempt;
  },
});

module
  .agent('account')
  .link('user')
  .watch(async (user) => {
    if (!user) return;
    // The link changes before the ask is answered. Leaving now would fail the ask, and the tap with it.
    await attempt;
    await module.removeSelf();
  });

async function signIn(address: string, password: string): Promise<void> {
  const parameters = { address: { value: address }, password: { value: password } };
  const problem = await refusalOf(module.ask({ action: 'mail.account.signIn', parameters }));
  if (problem) await draw(problem);
}

function draw(problem: string | null): Promise<void> {
  const demoPassword = process.env.MAIL_PASSWORD ? null : DEMO_PASSWORD;
  const data = { address: OWNER.address, demoPassword, problem };
  return module.show([{ type: 'page', id: 'login', src: 'ui/index.html', data }]);
}
