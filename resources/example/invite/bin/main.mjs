// The parent in the contact picker story: it adds a picker, and watches the picker's output link.
import { startModule } from 'storyscope/sdk';

const FRIENDS = [
  { name: 'Fox', city: 'Oslo', likes: 'noodles' },
  { name: 'Heron', city: 'Lisbon', likes: 'fish' },
  { name: 'Otter', city: 'Kyoto', likes: 'tacos' },
];

const module = startModule({
  onIntent: () => draw(),

  async onTap() {
    const source = await module.createEntity('com.example.FriendRepository', {
      name: 'My friends',
      friends: FRIENDS,
    });
    await module.addModule(
      'picker',
      {
        action: 'com.google.fuchsia.pick.v1',
        parameters: { source: { entity: source }, picked: { type: 'com.example.Friend' } },
      },
      { dependency: 'dependent' },
    );
  },
});

const guests = module.ownLink('guests');

module
  .child('picker')
  .link('picked')
  .watch(async (friend, { entity }) => {
    if (!friend || !entity) return;
    await guests.set([...new Set([...(await guestNames()), friend.name])]);
    await draw();
    await module.addModule(
      'preview',
      { action: 'com.google.fuchsia.preview.v1', parameters: { entityToPreview: { entity } } },
      { dependency: 'dependent' },
    );
  });

/** @returns {Promise<string[]>} */
async function guestNames() {
  return /** @type {string[] | undefined} */ (await guests.get()) ?? [];
}

/** @returns {Promise<void>} */
async function draw() {
  const names = await guestNames();
  await module.show([
    { type: 'heading', text: 'Dinner guests' },
    { type: 'text', text: names.length > 0 ? `Coming: ${names.join(', ')}` : 'Nobody is invited yet.' },
    { type: 'button', id: 'pick', label: 'Pick a friend' },
  ]);
}
