import { cpus } from 'node:os';
import { asks } from './asks.js';
import { commands } from './commands.js';
import { comparing } from './comparing.js';
import { indexing } from './indexing.js';
import { launch } from './launch.js';
import { links } from './links.js';
import { longStory } from './long-story.js';
import { neighbours } from './neighbours.js';
import { pages } from './pages.js';
import { roundTrips, withWindow } from './round-trips.js';
import { startUp } from './start-up.js';

const BENCHMARKS = {
  'round-trips': roundTrips,
  asks,
  commands,
  links,
  window: withWindow,
  neighbours,
  launch,
  pages,
  indexing,
  'long-story': longStory,
  comparing,
  'start-up': startUp,
};
const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`Usage: npm run bench [-- ${Object.keys(BENCHMARKS).join(' ')}]`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log('| Measure | Readings | Ratio | Target | |\n| --- | --- | --- | --- | --- |');
for (const name of asked.length > 0 ? asked : Object.keys(BENCHMARKS))
  console.log((await BENCHMARKS[name]()).join('\n'));
