import { startModule, StoryscopeError } from 'storyscope/sdk';

const HOME = { name: 'Home', lat: 37.3947, lng: -122.0763 };
const RESTAURANTS = [
  { name: 'Saffron Garden', kitchen: 'Persian', lat: 37.4021, lng: -122.0971 },
  { name: 'Noodle Harbor', kitchen: 'Hand-pulled noodles', lat: 37.3861, lng: -122.0839 },
  { name: 'Casa Limón', kitchen: 'Oaxacan', lat: 37.4143, lng: -122.0695 },
];

/** @type {string | undefined} */
let selected;

const module = startModule({
  async onIntent({ action, parameters }) {
    if (action === 'com.example.restaurants.select')
      return select(parameters.restaurant?.value, parameters.via?.value);
    console.log(`Listing ${RESTAURANTS.length} restaurants`);
    await draw();
    return { restaurants: RESTAURANTS.map(({ name }) => name) };
  },

  async onTap({ id, value }) {
    if (id === 'restaurants') return select(value, undefined);
    if (id !== 'reviews') return select(selected, id);
    const restaurant = { type: 'com.example.Restaurant', value: { name: selected ?? '' } };
    await module.addModule(
      'reviews',
      { action: 'com.example.reviews.show', parameters: { restaurant } },
      { dependency: 'dependent' },
    );
    return null;
  },
});

/**
 * @param {string} [notice]
 * @returns {Promise<void>}
 */
function draw(notice) {
  const items = RESTAURANTS.map(({ name, kitchen }) => ({
    title: name,
    subtitle: kitchen,
    selected: name === selected,
  }));
  /** @type {import('storyscope/sdk').View} */
  const view = [
    { type: 'heading', text: 'Restaurants nearby' },
    { type: 'list', id: 'restaurants', items },
  ];
  // The id of each way to go is the name of the module that is asked for.
  const buttons = { maps: 'Drive', walking: 'Walk', transit: 'Take the bus', reviews: 'Reviews' };
  for (const [id, label] of selected ? Object.entries(buttons) : []) view.push({ type: 'button', id, label });
  if (notice) view.push({ type: 'text', text: notice });
  return module.show(view);
}

/**
 * @param {unknown} name
 * @param {unknown} via The navigation module to insist on, if any.
 * @returns {Promise<object>}
 */
async function select(name, via) {
  const restaurant = RESTAURANTS.find((known) => known.name === name);
  if (!restaurant)
    throw new Error(
      `No restaurant is called "${name}". Try ${RESTAURANTS.map((known) => known.name).join(', ')}.`,
    );
  selected = restaurant.name;
  console.log(`Selected ${selected}`);
  await draw();
  const intent = {
    action: 'com.fuchsia.navigate',
    handler: typeof via === 'string' ? via : undefined,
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
