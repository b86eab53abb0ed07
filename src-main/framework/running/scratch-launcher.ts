import type { Launcher } from '../host-interfaces.js';

/** A launcher that uses the stubs of `story`, but never an attached process or a debug launch. */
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
