// Measures `storyscope explore` on the corpus: `npm run bench:explore -- [--seeds 10] [--from 1] [--verbose] [names…]`.
import { parseArgs } from 'node:util';
import { FAULTY } from '../support/corpus/faulty.js';
import { score } from '../support/corpus/score.js';
import { SOUND } from '../support/corpus/sound.js';

const { values, positionals } = parseArgs({
  options: {
    seeds: { type: 'string', default: '10' },
    from: { type: 'string', default: '1' },
    verbose: { type: 'boolean' },
  },
  allowPositionals: true,
});
const specimens = [...FAULTY, ...SOUND].filter(
  ({ name }) => positionals.length === 0 || positionals.includes(name),
);
const faulty = specimens.filter(({ fault }) => fault);
const total = { planted: 0, found: 0, falseAlarms: 0, doubles: 0, seconds: 0, steps: [] as number[] };

for (let seed = Number(values.from); seed < Number(values.from) + Number(values.seeds); seed++) {
  const { findings, coverage, seconds } = score(specimens, seed);
  const good = findings.filter(
    ({ isPlanted, failsNow, passesFixed }) => isPlanted && failsNow && passesFixed,
  );
  const missed = faulty.filter(({ name }) => !good.some(({ module }) => module === name));
  const wrong = findings.filter((finding) => !good.includes(finding));
  total.planted += faulty.length;
  total.found += faulty.length - missed.length;
  total.falseAlarms += wrong.filter(({ isPlanted }) => !isPlanted).length;
  total.doubles += good.length - (faulty.length - missed.length);
  total.seconds += seconds;
  total.steps.push(...good.map(({ steps }) => steps));
  console.log(
    `Seed ${seed}: ${Math.round(seconds)} s. Missed: ${missed.map(({ name }) => name).join(', ') || 'none'}.`,
  );
  for (const { text, isPlanted, failsNow, passesFixed } of values.verbose ? findings : wrong)
    console.log(JSON.stringify({ isPlanted, failsNow, passesFixed }), `\n${text}`);
  if (values.verbose)
    for (const { module, steps, outOfTime, notCovered } of coverage)
      console.log(module, steps, outOfTime ? 'out of time' : '', ...notCovered.map(({ message }) => message));
}

const { planted, found, falseAlarms, doubles, seconds, steps } = total;
steps.sort((a, b) => a - b);
console.log(
  `Found ${found} of ${planted}. False alarms: ${falseAlarms}. Second findings for one cause: ${doubles}.`,
);
console.log(`Steps in a finding: median ${steps[steps.length >> 1]}, most ${steps.at(-1)}.`);
console.log(`${Math.round((10 * seconds) / Number(values.seeds) / specimens.length)} s for ten modules.`);
process.exitCode = found >= 0.9 * planted && falseAlarms === 0 ? 0 : 1;
