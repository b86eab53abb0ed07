// What the three navigation modules have in common.
import { moduleNamed, type ModuleContext } from 'storyscope/sdk';
import type { Geolocation } from '../storyscope-types.js';

type Place = Required<Geolocation>;
/** Kilometres east and south of the middle of the town that the page draws. */
type Point = [x: number, y: number];

interface Trip {
  mode: string;
  to: string;
  km: number;
  minutes: number;
  trip: number;
}

const KM_PER_DEGREE = 111.2;
const TOWN = { lat: 37.3947, lng: -122.0763 };
const KM_BETWEEN_STREETS = 0.25;

/** The schema has vouched for a value, but a parameter may also be sent as an empty slot. */
function placeOf(place: Geolocation | undefined, parameter: string): Place {
  if (!place) throw new Error(`"${parameter}" needs a lat and a lng, such as {"lat": 37.4, "lng": -122.1}.`);
  const { lat, lng, name = `${lat}, ${lng}` } = place;
  return { name, lat, lng };
}

function offsetOf(place: Geolocation, from: Geolocation): Point {
  const eastward = (place.lng - from.lng) * Math.cos((from.lat * Math.PI) / 180);
  return [eastward * KM_PER_DEGREE, (from.lat - place.lat) * KM_PER_DEGREE];
}

/** Along the streets, with as many corners on every trip, so that the page can move one route into the next. */
function routeBetween(start: Place, end: Place): Point[] {
  const street = (km: number): number => Math.round(km / KM_BETWEEN_STREETS) * KM_BETWEEN_STREETS;
  const [x0, y0] = offsetOf(start, TOWN);
  const [x1, y1] = offsetOf(end, TOWN);
  const x = street((x0 + x1) / 2);
  const y = street((y0 + y1) / 2);
  const corners: Point[] = [
    [x0, y0],
    [x0, y],
    [x, y],
    [x, y1],
    [x1, y1],
  ];
  return corners.map(([east, south]) => [street(east), street(south)]);
}

export function startNavigator(mode: string, kmPerHour: number): void {
  // These live as long as the process, so the trips count up for as long as the instance is reused.
  let trips = 0;
  let wayBack: [Place, Place] | undefined;

  async function travel(start: Place, end: Place, module: Pick<ModuleContext, 'show'>): Promise<Trip> {
    const km = Math.round(Math.hypot(...offsetOf(end, start)) * 10) / 10;
    const minutes = Math.ceil((km / kmPerHour) * 60);
    const trip = ++trips;
    wayBack = [end, start];
    console.log(`Trip ${trip}: ${mode} from ${start.name} to ${end.name}, ${km} km`);
    await module.show([
      { type: 'heading', text: `To ${end.name}` },
      {
        type: 'fields',
        fields: { From: start.name, By: mode, Distance: `${km} km`, Time: `${minutes} min` },
      },
      {
        type: 'page',
        id: 'map',
        src: 'ui/index.html',
        data: { mode, from: start.name, to: end.name, route: routeBetween(start, end) },
      },
    ]);
    return { mode, to: end.name, km, minutes, trip };
  }

  moduleNamed('maps', 'walking', 'transit').start({
    async onIntent(intent, module) {
      const values = await module.values(intent);
      return travel(placeOf(values.start, 'start'), placeOf(values.end, 'end'), module);
    },
    onTap: ({ id }, module) => (id === 'way-back' && wayBack ? travel(...wayBack, module) : null),
  });
}
