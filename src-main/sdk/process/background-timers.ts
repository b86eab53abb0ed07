// Tells the timers that a module repeats all its life from those that a delivery has started.
import { createHook } from 'node:async_hooks';

/** Node has no public way to ask for these. Without them, every timer counts as work. */
type Timer = NodeJS.Timeout & { _repeat?: number | null; _destroyed?: boolean };

const timers: Timer[] = [];
const hook = createHook({
  init(_id, type, _trigger, timer: Timer) {
    if (type === 'Timeout' && timer._repeat) timers.push(timer);
  },
});
// Only a process that the host has launched takes part in scenarios.
if (process.env.STORYSCOPE_URL) hook.enable();

/** Timers that start from now on are work, since they may poll for something that an intent asked for. */
export function endStartUp(): void {
  hook.disable();
}

/** How many repeating timers from before the first intent still keep the process running. */
export function countBackgroundTimers(): number {
  return timers.filter((timer) => timer._destroyed === false && timer.hasRef()).length;
}
