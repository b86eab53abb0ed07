// Uses all that the Node SDK gives a module.
import { startModule, StoryscopeError } from 'storyscope/sdk';

// A stack would put this file's path in the stored logs.
Error.stackTraceLimit = 0;

const heard = {};
let stopWatching;
let overtake;

/** An error with one frame, whose path is relative. */
function errorWithFrame(message) {
  Error.stackTraceLimit = 1;
  const error = new Error(message);
  Error.stackTraceLimit = 0;
  error.stack = error.stack.replace(import.meta.url, 'main.mjs');
  return error;
}

/** The first of two such intents answers, and draws, after the second. */
async function dawdle(module) {
  const isFirst = !overtake;
  if (isFirst)
    await new Promise((resolve) => {
      overtake = resolve;
    });
  await module.show([{ type: 'text', text: isFirst ? 'Stale' : 'Fresh' }]);
  if (!isFirst) setImmediate(overtake);
}

const taps = {
  async cities(module, name) {
    const city = await module.createEntity('pin.City', { name });
    module.child('card').watch((state) => module.ownLink('card').set(state));
    const { outcome, path, result } = await module.addModule(
      'card',
      { action: 'pin.show', handler: 'card', parameters: { city: { entity: city } } },
      { arrangement: 'copresent', dependency: 'dependent', emphasis: 2 },
    );
    await module.child('card').focus();
    return { outcome, path, result, types: (await module.getEntity(city)).types };
  },
  async swap(module) {
    const link = module.child('card').link('city');
    await link.setEntity(await module.createEntity(['pin.City'], { name: 'Lima' }));
    return link.get('/name');
  },
  async guest(module, name) {
    await module.link('trip').set(name, { pointer: '/guest' });
    await module.link('trip').erase('/draft');
    await module.focus();
    return module.link('trip').get();
  },
  refused: (module) =>
    module
      .link('trip')
      .set(1, { type: 'pin.Other' })
      .catch((error) => error instanceof StoryscopeError && error.status),
  pause: (module) => module.child('card').stop(),
  close: (module) => module.child('card').remove(),
  leave: (module) => void module.removeSelf(),
};

startModule({
  async onIntent({ action, parameters }, module) {
    if (action === 'pin.fail') throw errorWithFrame('No plan.');
    if (action === 'pin.dawdle') return dawdle(module);
    if (action === 'pin.watch')
      return void module.ownLink('alarm').watch((alarm) => {
        if (alarm) throw new Error(`The watcher heard ${alarm}.`);
      });
    if (action === 'pin.shout') {
      for (let line = 0; line < 100; line++) console.log(`Line ${line}: more than the log's limit keeps`);
      return 'loud '.repeat(4000);
    }
    const visits = ((await module.ownLink('visits').get()) ?? 0) + 1;
    await module.ownLink('visits').set(visits);
    stopWatching?.();
    stopWatching = module.link('trip').watch((city) => {
      if (city !== heard.city) console.log(`Heading for ${city}`);
      heard.city = city;
    }, '/city');
    await module.show([
      { type: 'heading', text: 'Planner' },
      { type: 'text', text: 'Où aller ? 🧭' },
      { type: 'fields', fields: { Visits: visits } },
      { type: 'list', id: 'cities', items: [{ title: 'Kyoto', subtitle: 'Japan', selected: true }] },
      { type: 'input', id: 'guest', label: 'Guest', value: '' },
      ...['swap', 'refused', 'pause', 'close', 'leave'].map((id) => ({ type: 'button', id, label: id })),
    ]);
    return { city: parameters.trip?.value.city ?? null, visits };
  },
  onTap: ({ id, value }, module) => taps[id](module, value),
  onStop: () => console.error('The planner stops.'),
});
