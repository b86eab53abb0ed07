import { startModule, StoryscopeError } from 'storyscope/sdk';

const HOME = { name: 'Home', lat: 37.3947, lng: -122.0763 };
const RESTAURANTS = [
  { name: 'Saffron Garden', lat: 37.4021, lng: -122.0971 },
  { name: 'Noodle Harbor', lat: 37.3861, lng: -122.0839 },
  { name: 'Casa Limón', lat: 37.4143, lng: -122.0695 },
];

const module = startModule({
  onIntent({ action, parameters }) {
    if (action === 'com.example.restaurants.select')
      return select(parameters.restaurant?.value, parameters.via?.value);
    console.log(`Listing ${RESTAURANTS.length} restaurants`);
    return { restaurants: RESTAURANTS.map(({ name }) => name) };
  },
});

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
  console.log(`Selected ${restaurant.name}`);
  try {
    // The name is always "directions", so a navigation module that is already running is reused.
    const { result } = await module.addModule('directions', {
      action: 'com.fuchsia.navigate',
      handler: typeof via === 'string' ? via : undefined,
      parameters: {
        start: { type: 'com.fuchsia.geolocation', value: HOME },
        end: { type: 'com.fuchsia.geolocation', value: restaurant },
      },
    });
    return { selected: restaurant.name, directions: result };
  } catch (error) {
    if (!(error instanceof StoryscopeError)) throw error;
    console.error(`No directions: ${error.message}`);
    return { selected: restaurant.name, directions: null, problem: error.status };
  }
}
