import { laneOf, pathOf } from '../../framework/paths.js';
import type { AddResult, Intent, SurfaceRelation } from '../../protocol/values.js';
import { paint, plain, printAndExit } from '../output/terminal.js';
import { withClient } from '../support/find-host.js';
import { parseJsonOptions } from '../support/json-options.js';
import type { CommonOptions } from '../support/options.js';

interface AddOptions extends CommonOptions {
  intent: string;
  as?: string;
  surface?: string;
}

function describe({ outcome, path, url, result }: AddResult): string {
  const heading = `${paint('green', outcome)} ${plain(laneOf(path))} ${paint('dim', url)}`;
  return `${heading}\n${plain(JSON.stringify(result, null, 2))}`;
}

export function add(story: string, name: string, options: AddOptions): Promise<void> {
  // The host checks it, as it does for every caller.
  const [intent, surface] = parseJsonOptions({
    '--intent': options.intent,
    '--surface': options.surface,
  }) as [Intent, SurfaceRelation?];
  return withClient(options, async ({ call }) => {
    const as = options.as === undefined ? undefined : pathOf(options.as);
    const added = await call('story.addModule', { story, name, intent, surface, as });
    // The add is stored by now, so nothing is gained by waiting for the socket to close.
    await printAndExit(options.json ? JSON.stringify(added) : describe(added));
  });
}
