import { startModule } from 'storyscope/sdk';

/** @type {import('../../storyscope-types.js').Friend[]} */
let friends = [];

const module = startModule({
  async onIntent() {
    friends = (await module.link('source').get('/friends')) ?? [];
    await draw('');
    return { friends: friends.length };
  },

  async onTap({ id, value = '' }) {
    if (id === 'search') return draw(value);
    if (id === 'done') return module.removeSelf();
    const friend = friends.find(({ name }) => name === value);
    if (!friend) throw new Error(`No friend is called "${value}".`);
    // "picked" is an output, and the parent is watching it.
    await module.link('picked').setEntity(await module.createEntity('com.example.Friend', friend));
  },
});

/**
 * @param {string} search
 * @returns {Promise<void>}
 */
function draw(search) {
  const found = friends.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()));
  return module.show([
    { type: 'input', id: 'search', label: 'Search', value: search },
    { type: 'list', id: 'friends', items: found.map(({ name, city }) => ({ title: name, subtitle: city })) },
    { type: 'button', id: 'done', label: 'Done' },
  ]);
}
