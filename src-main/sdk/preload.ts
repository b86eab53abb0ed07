// Runs first in every Node process of a launched module, whether or not that uses the SDK.
import { writeOutputAtOnce } from './blocking-output.js';

writeOutputAtOnce();
process.setSourceMapsEnabled(true);
