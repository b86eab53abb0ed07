import { readdirSync } from 'node:fs';
import { startModule } from 'storyscope/sdk';

startModule({
  async onIntent(intent, module) {
    const { password } = await module.values(intent);
    const visits = await module.ownLink('visits').update((count = 0) => count + 1);
    const card = await module.ownLink('card').get();
    return {
      visits,
      card,
      known: password === process.env.PIN_PASSWORD,
      files: readdirSync(module.dataFolder),
    };
  },
});
