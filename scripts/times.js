// node scripts/times.js <folder> <seconds>    prints the times that a run of that length noted in the folder
import { readdirSync } from 'node:fs';
import { describeTimes } from './lib/times.js';

const [folder = '', seconds] = process.argv.slice(2);
if (readdirSync(folder).length > 0) console.log(`\n${describeTimes(folder, Number(seconds))}`);
