import type { Specimen } from './specimen.js';

/** Each is correct, in a way that could be taken for a fault. */
export const SOUND: Specimen[] = [
  // It counts, and one count differs when intents overlap.
  {
    name: 'counter',
    language: 'mjs',
    actions: { show: { city: 'City' }, reset: {} },
    source: `
let [intents, inFlight, peak] = [0, 0, 0];
const module = startModule({
  async onIntent(intent) {
    [intents, peak] = [intents + 1, Math.max(peak, ++inFlight)];
    await say(given(intent, 'city')?.name ?? 'Nowhere', 'Intent ' + intents, 'At most ' + peak + ' at once');
    inFlight--;
  },
});`,
  },
  {
    name: 'clock',
    language: 'ts',
    actions: { show: { city: 'City' } },
    source: `
let [name, ticks]: [string, number] = ['', 0];
const draw = () => say(name, new Date().toLocaleTimeString('en-GB'), 'Tick ' + ticks, button('Reset'));
const module = startModule({
  onIntent: (intent) => ((name = given(intent, 'city').name), draw()),
  onTap: () => ((ticks = 0), draw()),
});
setInterval(() => (ticks++, draw()), 100);`,
  },
  {
    name: 'random-ids',
    language: 'py',
    actions: { order: { options: 'Options' } },
    source: `
import uuid
@module.on_intent
async def order(intent):
    items = [{"id": uuid.uuid4().hex, "title": title} for title in given(intent, "options")]
    await asyncio.gather(
        say("Order " + str(uuid.uuid4()), {"type": "list", "id": "items", "items": items}),
        module.own_link("token").set({"token": "%x" % random.getrandbits(40), "at": time.time()}),
    )
@module.on_tap
def tap(tap):
    return tap.value`,
  },
  // Two runs agree by chance half of the time.
  {
    name: 'coin',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
const module = startModule({
  onIntent: (intent) => say(Math.random() < 0.5 ? 'Hello' : 'Welcome', given(intent, 'city').name),
});`,
  },
  {
    name: 'drops-superseded',
    language: 'ts',
    actions: { show: { city: 'City' } },
    source: `
let [latest, dropped] = [0, 0];
const history: string[] = [];
const module = startModule({
  async onIntent(intent) {
    const [{ name }, mine] = [given(intent, 'city'), ++latest];
    const waiting = sleep(3 * name.length);
    await say('Loading…');
    await waiting;
    if (mine !== latest) return { dropped: ++dropped };
    history.push(name);
    await Promise.all([say('Weather in ' + name, 'Dropped: ' + dropped, ...history.slice(-3)), module.ownLink('history').set(history)]);
  },
});`,
  },
  {
    name: 'cancels-superseded',
    language: 'py',
    actions: { search: { query: 'string' } },
    source: `
running = []
@module.on_intent
async def search(intent):
    for task in running:
        task.cancel()
    running[:] = [asyncio.current_task()]
    await asyncio.sleep(0.02)
    running.clear()
    await say("Results for " + given(intent, "query"))`,
  },
  {
    name: 'in-turn',
    language: 'mjs',
    actions: { add: { stars: 'Stars' } },
    source: `
let queue = Promise.resolve();
async function add(stars) {
  const total = ((await module.ownLink('total').get()) ?? 0) + stars;
  await sleep(Math.random() * 20);
  await module.ownLink('total').set(total);
  await say('Total: ' + total);
}
const module = startModule({ onIntent: (intent) => (queue = queue.then(() => add(given(intent, 'stars')))) });`,
  },
  {
    name: 'waits-for-a-tap',
    language: 'ts',
    actions: { pick: { options: 'Options' } },
    source: `
let answer: ((picked: string | null) => void) | undefined;
const module = startModule({
  onIntent(intent) {
    answer?.(null);
    void say({ type: 'list', id: 'options', items: given(intent, 'options').map((title: string) => ({ title })) });
    return new Promise((done) => (answer = done));
  },
  onTap: ({ value }) => answer?.(value),
});`,
  },
  // A tap's handler waits for the next tap.
  {
    name: 'asks-to-confirm',
    language: 'py',
    actions: { open: {} },
    source: `
asked = []
def button(name):
    return {"type": "button", "id": name, "label": name}
@module.on_intent
async def open_(intent):
    while asked:
        asked.pop().set_result("No")
    await say(button("Delete"))
@module.on_tap
async def tap(tap):
    if tap.id != "Delete":
        return asked and asked.pop().set_result(tap.id)
    answer = asyncio.get_running_loop().create_future()
    asked.append(answer)
    await say("Are you sure?", button("Yes"), button("No"))
    await say(await answer, button("Delete"))`,
  },
  // It also relies on a format and a pattern.
  {
    name: 'slow-start',
    language: 'mjs',
    actions: { show: { booking: 'Booking', 'note?': 'string' } },
    source: `
const ready = sleep(900);
const module = startModule({
  async onIntent(intent) {
    const { day, code } = given(intent, 'booking');
    await ready;
    await say(new Date(day).toISOString(), code.match(/\\d+/)[0], given(intent, 'note') ?? '');
  },
});`,
  },
  {
    name: 'leaves-when-done',
    language: 'ts',
    actions: { draw: { shape: 'Shape' } },
    result: 'Total',
    source: `
const area = (shape): number => (shape.kind === 'circle' ? 3 * shape.radius ** 2 : shape.parts.reduce((sum, part) => sum + area(part), 0));
const module = startModule({
  async onIntent(intent) {
    await say('A shape', button('Done'));
    return { total: area(given(intent, 'shape')) };
  },
  onTap: () => module.removeSelf(),
});`,
  },
  {
    name: 'has-a-child',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
const module = startModule({
  async onIntent(intent) {
    const shown = say(given(intent, 'city').name);
    await module.addModule('detail', { action: 'counter.show', parameters: intent.parameters });
    await shown;
  },
});`,
  },
];
