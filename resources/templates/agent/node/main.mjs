import { startModule } from 'storyscope/sdk';

startModule({
  // Each ask arrives here, from any story of the profile.
  async onIntent({ parameters }, module) {
    // An own link outlasts this process, and modules can watch it.
    const count = await module.ownLink('count').update((before) => Number(before ?? 0) + 1);
    return { greeting: `Hello, ${parameters.text?.value}!`, count };
  },
});
