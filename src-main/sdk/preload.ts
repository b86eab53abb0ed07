// Runs first in every Node process of a launched module, whether or not that uses the SDK.
import { writeOutputAtOnce } from './process/blocking-output.js';

writeOutputAtOnce();
process.setSourceMapsEnabled(true);
// With V8's ten frames, an error from deep in a library has none of the module's own.
if (Error.stackTraceLimit === 10) Reflect.set(Error, 'stackTraceLimit', 40);
