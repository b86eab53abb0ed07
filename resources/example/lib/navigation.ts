// What the three navigation modules have in common.
import { startModule } from 'storyscope/sdk';

const KM_PER_DEGREE = 111.2;

/**
 * @param {import('storyscope/sdk').ReceivedIntent} intent
 * @param {string} name
 * @returns {{ name: string, lat: number, lng: number }}
 */
function placeOf(intent, name) {
  const place = /** @type {{ name?: string, lat?: unknown, lng?: unknown } | undefined} */ (
    intent.parameters[name]?.value
  );
  const { lat, lng } = place ?? {};
  if (typeof lat !== 'number' || typeof lng !== 'number')
    throw new Error(`"${name}" needs a lat and a lng, such as {"lat": 37.4, "lng": -122.1}.`);
  return { name: place?.name ?? `${lat}, ${lng}`, lat, lng };
}

/**
 * @param {string} mode
 * @param {number} kmPerHour
 * @returns {void}
 */
export function startNavigator(mode, kmPerHour) {
  // This lives as long as the process, so it counts up for as long as the instance is reused.
  let trips = 0;
  startModule({
    async onIntent(intent, module) {
      const start = placeOf(intent, 'start');
      const end = placeOf(intent, 'end');
      const eastward = (end.lng - start.lng) * Math.cos((start.lat * Math.PI) / 180);
      const km = Math.round(Math.hypot(end.lat - start.lat, eastward) * KM_PER_DEGREE * 10) / 10;
      const minutes = Math.ceil((km / kmPerHour) * 60);
      const trip = ++trips;
      console.log(`Trip ${trip}: ${mode} from ${start.name} to ${end.name}, ${km} km`);
      await module.show([
        { type: 'heading', text: `To ${end.name}` },
        {
          type: 'fields',
          fields: { From: start.name, By: mode, Distance: `${km} km`, Time: `${minutes} min` },
        },
      ]);
      return { mode, to: end.name, km, minutes, trip };
    },
  });
}
