import type { Specimen } from './specimen.js';

export const FAULTY: Specimen[] = [
  {
    name: 'optional-member',
    language: 'ts',
    actions: { show: { person: 'Person' } },
    source: `
interface Person { name: string; address?: { town: string } }
const module = startModule({
  onIntent(intent) {
    const person: Person = given(intent, 'person');
    return say(person.name, person.address!.town);
  },
});`,
    fault: { kind: 'throw', fix: ['person.address!.town', "person.address?.town ?? ''"] },
  },
  {
    name: 'empty-list',
    language: 'mjs',
    actions: { show: { scores: 'Scores' } },
    source: `
const module = startModule({
  onIntent: (intent) => say('Best: ' + given(intent, 'scores').reduce((a, b) => Math.max(a, b))),
});`,
    fault: { kind: 'throw', fix: ['Math.max(a, b))', 'Math.max(a, b), 0)'] },
  },
  {
    name: 'upper-bound',
    language: 'py',
    actions: { rate: { stars: 'Stars' } },
    source: `
WORDS = ["none", "poor", "fair", "good", "fine"]
@module.on_intent
async def rate(intent):
    await say(WORDS[given(intent, "stars")])`,
    fault: { kind: 'throw', fix: ['"fine"]', '"fine", "superb"]'] },
  },
  {
    name: 'missing-choice',
    language: 'ts',
    actions: { convert: { measure: 'Measure' } },
    source: `
const UNITS: Record<string, { metres: number }> = {
  m: { metres: 1 }, km: { metres: 1000 }, ft: { metres: 0.3 }, mi: { metres: 1609 }, in: { metres: 0.03 }, nmi: { metres: 1852 },
};
const module = startModule({
  onIntent(intent) {
    const { amount, unit } = given(intent, 'measure');
    return say(amount * UNITS[unit].metres + ' m');
  },
});`,
    fault: { kind: 'throw', fix: ['m: { metres: 1 },', 'm: { metres: 1 }, yd: { metres: 0.9 },'] },
  },
  {
    name: 'other-script',
    language: 'py',
    actions: { greet: { name: 'string' } },
    source: `
@module.on_intent
async def greet(intent):
    await say("%d bytes" % len(given(intent, "name").encode("latin-1")))`,
    fault: { kind: 'throw', fix: ['latin-1', 'utf-8'] },
  },
  {
    name: 'second-action',
    language: 'mjs',
    actions: { open: { city: 'City' }, close: {} },
    source: `
let current;
const module = startModule({
  onIntent(intent) {
    if (intent.action.endsWith('open')) return say((current = given(intent, 'city')).name);
    return say('Closed ' + current.name);
  },
});`,
    fault: { kind: 'throw', fix: ['current.name);', 'current?.name);'] },
  },
  {
    name: 'dead-button',
    language: 'ts',
    actions: { list: { options: 'Options' } },
    source: `
let items: string[] = [];
const draw = () => say(...items, button('Remove'), button('Refresh'));
const module = startModule({
  onIntent: (intent) => ((items = [...given(intent, 'options')]), draw()),
  onTap({ id }) {
    if (id === 'Remove') console.log(items.pop()!.toUpperCase());
    return draw();
  },
});`,
    fault: { kind: 'throw', fix: ["button('Remove'),", "...(items.length > 0 ? [button('Remove')] : []),"] },
  },
  {
    name: 'typed-pattern',
    language: 'mjs',
    actions: { search: {} },
    source: `
const field = { type: 'input', id: 'query', label: 'Search' };
const module = startModule({
  onIntent: () => say(field),
  onTap: ({ value }) => say(field, ...['tea', 'cake'].filter((dish) => new RegExp(value).test(dish))),
});`,
    fault: { kind: 'throw', fix: ['new RegExp(value).test(dish)', 'dish.includes(value)'] },
  },
  {
    name: 'stale-watcher',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
let sent;
const module = startModule({ onIntent: (intent) => void (sent = given(intent, 'city')) });
module.link('city').watch((city) => say(city ? city.country.toUpperCase() : ''));`,
    fault: { kind: 'throw', fix: ['city.country.toUpperCase()', "(city.country ?? '').toUpperCase()"] },
  },
  {
    name: 'after-resume',
    language: 'py',
    actions: { visit: { city: 'City' } },
    source: `
cache = {}
@module.on_intent
async def visit(intent):
    if not await module.own_link("ready").get():
        cache["greeting"] = "Hello"
        await module.own_link("ready").set(True)
    print(cache["greeting"], given(intent, "city")["name"])`,
    fault: { kind: 'throw', fix: ['if not await', 'if not cache or not await'] },
  },
  {
    name: 'fifth-intent',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
const recent = [];
const module = startModule({
  onIntent(intent) {
    if (recent.push(given(intent, 'city').name) > 4) process.exit(3);
    return say(...recent);
  },
});`,
    fault: { kind: 'crash', fix: ['process.exit(3)', 'recent.shift()'] },
  },
  {
    name: 'late-timer',
    language: 'ts',
    actions: { show: { person: 'Person' } },
    source: `
const module = startModule({
  async onIntent(intent) {
    const { name, email } = given(intent, 'person');
    await say(name);
    setTimeout(() => console.log(email.split('@')[1]), 60);
  },
});`,
    fault: { kind: 'crash', fix: ['email.split', 'email?.split'] },
  },
  {
    name: 'quiet-exit',
    language: 'py',
    actions: { open: {} },
    source: `
@module.on_intent
async def open_(intent):
    await say({"type": "button", "id": "more", "label": "More"}, {"type": "button", "id": "done", "label": "Done"})
@module.on_tap
async def tap(tap):
    if tap.id == "done":
        os._exit(0)`,
    fault: { kind: 'crash', fix: ['os._exit(0)', 'module.remove_self()'] },
  },
  {
    name: 'once-only',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
let announce;
const ready = () => new Promise((done) => (announce ? undefined : (announce = done)()));
const module = startModule({
  async onIntent(intent) {
    await ready();
    await say(given(intent, 'city').name, button('Refresh'));
  },
});`,
    fault: { kind: 'hang', fix: ['announce ? undefined', 'announce ? done()'] },
  },
  {
    name: 'kept-lock',
    language: 'py',
    actions: { sum: { scores: 'Scores' } },
    source: `
locks = []
@module.on_intent
async def total(intent):
    if not locks:
        locks.append(asyncio.Lock())
    await locks[0].acquire()
    if not given(intent, "scores"):
        return None
    await say("Sum: %d" % sum(given(intent, "scores")))
    locks[0].release()`,
    fault: { kind: 'hang', fix: ['        return None', '        return locks[0].release()'] },
  },
  {
    name: 'endless-loop',
    language: 'ts',
    actions: { count: { stars: 'Stars' } },
    source: `
const module = startModule({
  onIntent(intent) {
    let left: number = given(intent, 'stars');
    do left--; while (left !== 0);
    return say('Counted');
  },
});`,
    fault: { kind: 'hang', fix: ['left !== 0', 'left > 0'] },
  },
  {
    name: 'wrong-result',
    language: 'mjs',
    actions: { average: { scores: 'Scores' } },
    result: 'Total',
    source: `
const module = startModule({
  onIntent(intent) {
    const scores = given(intent, 'scores');
    return { total: scores.reduce((a, b) => a + b, 0) - 1 };
  },
});`,
    fault: { kind: 'contract', fix: [' - 1 }', ' }'] },
  },
  {
    name: 'wrong-output',
    language: 'py',
    actions: { pick: { options: 'Options', 'picked!': 'City' } },
    source: `
@module.on_intent
async def pick(intent):
    items = [{"id": str(index), "title": title} for index, title in enumerate(given(intent, "options"))]
    await say({"type": "list", "id": "options", "items": items})
@module.on_tap
async def tap(tap):
    try:
        await module.link("picked").set({"title": tap.value}, type="corpus.City")
    except Exception as error:
        print(error)`,
    fault: { kind: 'contract', fix: ['{"title": tap.value}', '{"name": tap.value}'] },
  },
  {
    name: 'nobody-handles',
    language: 'ts',
    actions: { show: { city: 'City' } },
    source: `
const module = startModule({
  onIntent: (intent) => say(given(intent, 'city').name, button('Share')),
  onTap: () => module.addModule('share', { action: 'corpus.share' }).catch(() => null),
});`,
    fault: {
      kind: 'contract',
      fix: ["module.addModule('share', { action: 'corpus.share' }).catch(() => null)", "say('Shared')"],
    },
  },
  {
    name: 'slow-answer-wins',
    language: 'ts',
    actions: { show: { city: 'City' } },
    source: `
let latest = 0;
const module = startModule({
  async onIntent(intent) {
    const [{ name }, mine] = [given(intent, 'city'), ++latest];
    await sleep(4 * name.length);
    await say('Weather in ' + name, 'Request ' + mine, 'At ' + new Date().toISOString());
  },
});`,
    fault: { kind: 'race', fix: ['    await say(', '    if (mine === latest) await say('] },
  },
  {
    name: 'cold-cache',
    language: 'mjs',
    actions: { show: { person: 'Person' } },
    source: `
let [loaded, queue] = [false, Promise.resolve()];
async function handle(intent) {
  if (!loaded) await ((loaded = true), sleep(50));
  await say('Hello, ' + given(intent, 'person').name);
}
const module = startModule({ onIntent: handle });`,
    fault: {
      kind: 'race',
      fix: ['onIntent: handle', 'onIntent: (intent) => (queue = queue.then(() => handle(intent)))'],
    },
  },
  {
    name: 'lost-update',
    language: 'py',
    actions: { add: { city: 'City' } },
    source: `
locks = []
@module.on_intent
async def add(intent):
    if not locks:
        locks.append(asyncio.Lock())
    async with asyncio.Lock():
        visited = await module.own_link("visited").get() or []
        await asyncio.sleep(0.01)
        await module.own_link("visited").set(visited + [given(intent, "city")["name"]])`,
    fault: { kind: 'race', fix: ['async with asyncio.Lock()', 'async with locks[0]'] },
  },
  {
    name: 'drops-the-newer',
    language: 'mjs',
    actions: { show: { stars: 'Stars' } },
    source: `
let busy = false;
const module = startModule({
  async onIntent(intent) {
    if (busy) return;
    busy = true;
    await sleep(15);
    await say('Rated ' + given(intent, 'stars'));
    busy = false;
  },
});`,
    fault: { kind: 'race', fix: ['if (busy) return;', 'while (busy) await sleep(5);'] },
  },
  {
    name: 'uneven-latency',
    language: 'mjs',
    actions: { show: { city: 'City' } },
    source: `
let latest;
const module = startModule({
  async onIntent(intent) {
    latest = intent;
    await sleep(Math.random() * 40);
    await say(given(intent, 'city').name, button('Refresh'));
  },
});`,
    fault: { kind: 'race', fix: ["given(intent, 'city')", "given(latest, 'city')"] },
  },
  {
    name: 'silent-button',
    language: 'ts',
    actions: { open: {} },
    source: `
const module = startModule({
  onIntent: () => say(button('Undo'), button('Save')),
  onTap: ({ id }) => new Promise<void>((done) => id === 'Undo' && done()),
});`,
    fault: { kind: 'hang', fix: ["id === 'Undo' && ", ''] },
  },
  {
    name: 'slow-autosave',
    language: 'mjs',
    actions: { edit: { person: 'Person' } },
    source: `
const module = startModule({
  onIntent: (intent) => void setTimeout(() => console.log(given(intent, 'person').email.length), 2000),
});`,
    fault: { kind: 'crash', fix: ['email.length', 'email?.length'] },
  },
];
