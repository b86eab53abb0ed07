import { moduleNamed, StoryscopeError, type IntentFor, type Json, type View } from 'storyscope/sdk';
import type { Geolocation } from '../../storyscope-types.js';

interface Selection {
  selected: string;
  directions: Json;
  problem?: string;
}

const HOME: Geolocation = { name: 'Home', lat: 37.3947, lng: -122.0763 };
const RESTAURANTS = [
  { name: 'Saffron Garden', kitchen: 'Persian', lat: 37.4021, lng: -122.0971 },
  { name: 'Noodle Harbor', kitchen: 'Hand-pulled noodles', lat: 37.3861, lng: -122.0839 },
  { name: 'Casa Limón', kitchen: 'Oaxacan', lat: 37.4143, lng: -122.0695 },
];

let selected: string | undefined;

const module = moduleNamed('restaurants').start({
  async onIntent(intent) {
    if (intent.action === 'com.example.restaurants.select') {
      const { restaurant, via } = await module.values(intent);
      const selection = await select(restaurant, via);
      if (intent.redelivered) await recallSelection();
      return selection;
    }
    console.log(`Listing ${RESTAURANTS.length} restaurants`);
    await (intent.redelivered ? recallSelection() : draw());
    return { restaurants: RESTAURANTS.map(({ name }) => name) };
  },

  async onTap({ id, value }) {
    if (id === 'restaurants') return select(value);
    if (id !== 'reviews') return select(selected, id);
    await module.addModule(
      'reviews',
      {
        action: 'com.example.reviews.show',
        parameters: { restaurant: { type: 'com.example.Restaurant', value: { name: selected ?? '' } } },
      },
      { dependency: 'dependent' },
    );
    return null;
  },
});

function draw(notice?: string): Promise<void> {
  const items = RESTAURANTS.map(({ name, kitchen }) => ({
    title: name,
    subtitle: kitchen,
    selected: name === selected,
  }));
  const view: View = [
    { type: 'heading', text: 'Restaurants nearby' },
    { type: 'list', id: 'restaurants', items },
  ];
  // The id of each way to go is the name of the module that is asked for.
  const buttons = { maps: 'Drive', walking: 'Walk', transit: 'Take the bus', reviews: 'Reviews' };
  for (const [id, label] of selected ? Object.entries(buttons) : []) view.push({ type: 'button', id, label });
  if (notice) view.push({ type: 'text', text: notice });
  return module.show(view);
}

/** A new process has forgotten what was tapped, but the directions still lead there. */
async function recallSelection(): Promise<void> {
  const end = module.child('directions').link('end');
  const name = await end.get('/name').catch(() => undefined);
  if (typeof name === 'string') selected = name;
  await draw();
}

/** `via` is the navigation module to insist on, if any. */
async function select(name: string | undefined, via?: string): Promise<Selection> {
  const restaurant = RESTAURANTS.find((known) => known.name === name);
  if (!restaurant)
    throw new Error(
      `No restaurant is called "${name}". Try ${RESTAURANTS.map((known) => known.name).join(', ')}.`,
    );
  selected = restaurant.name;
  console.log(`Selected ${selected}`);
  await draw();
  const intent: IntentFor<'com.fuchsia.navigate'> = {
    action: 'com.fuchsia.navigate',
    handler: via,
    parameters: {
      start: { type: 'com.fuchsia.geolocation', value: HOME },
      end: {
        type: 'com.fuchsia.geolocation',
        value: { name: restaurant.name, lat: restaurant.lat, lng: restaurant.lng },
      },
    },
  };
  try {
    // The name is always "directions", so a navigation module that is already running is reused.
    const { result } = await module.addModule('directions', intent, {
      arrangement: 'copresent',
      dependency: 'dependent',
    });
    return { selected: restaurant.name, directions: result };
  } catch (error) {
    if (!(error instanceof StoryscopeError)) throw error;
    console.error(`No directions: ${error.message}`);
    await draw(`No directions. ${error.message}`);
    return { selected: restaurant.name, directions: null, problem: error.status };
  }
}
