import type { Launcher } from '../host-interfaces.js';

/** Launches as for `story`, stubs included, but always a process of its own: none that is attached, or waits for a debugger. */
export function scratchLauncher(launcher: Launcher, story: string): Launcher {
  return {
    prepare: () => undefined,
    launch: (placement, observer) =>
      launcher.launch(placement.runner === 'stub' ? { ...placement, story } : placement, observer),
    runnerFor: (_story, url) => (launcher.runnerFor(story, url) === 'stub' ? 'stub' : undefined),
    obstacle: (_story, url) => launcher.obstacle(story, url),
    readThrown: (stack, launched) => launcher.readThrown(stack, launched),
  };
}
