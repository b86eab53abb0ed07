// What the three navigation modules have in common.
import { moduleNamed } from 'storyscope/sdk';
import type { Geolocation } from '../storyscope-types.js';

const KM_PER_DEGREE = 111.2;

/** The schema has vouched for a value, but a parameter may also be sent as an empty slot. */
function placeOf(place: Geolocation | undefined, parameter: string): Required<Geolocation> {
  if (!place) throw new Error(`"${parameter}" needs a lat and a lng, such as {"lat": 37.4, "lng": -122.1}.`);
  const { lat, lng, name = `${lat}, ${lng}` } = place;
  return { name, lat, lng };
}

export function startNavigator(mode: string, kmPerHour: number): void {
  // This lives as long as the process, so it counts up for as long as the instance is reused.
  let trips = 0;
  moduleNamed('maps', 'walking', 'transit').start({
    async onIntent(intent, module) {
      const values = await module.values(intent);
      const start = placeOf(values.start, 'start');
      const end = placeOf(values.end, 'end');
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
