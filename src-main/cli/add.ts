import { parseArgs } from 'node:util';
import { laneOf, pathOf } from '../framework/paths.js';
import type { Intent, SurfaceRelation } from '../protocol/values.js';
import { withClient } from './find-host.js';
import { parseJsonOptions } from './json-options.js';
import type { CommonOptions } from './options.js';
import { paint, plain, print, printJson } from './terminal.js';

interface AddOptions extends CommonOptions {
  intent: string;
  as?: string;
  surface?: string;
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
    if (options.json) return printJson(added);
    print(`${paint('green', added.outcome)} ${plain(laneOf(added.path))} ${paint('dim', added.url)}`);
    print(plain(JSON.stringify(added.result, null, 2)));
  });
}

const OPTIONS = {
  intent: { type: 'string', short: 'i' },
  workspace: { type: 'string', short: 'w' },
  json: { type: 'boolean' },
  as: { type: 'string' },
  surface: { type: 'string' },
} as const;

/** The arguments of a call that is plainly right. Any other is left to Commander, which has the help and the errors. */
export function plainAddArguments(args: string[]): Parameters<typeof add> | undefined {
  try {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    const { intent, workspace = '.' } = values;
    const [story, name, extra] = positionals;
    if (story === undefined || name === undefined || intent === undefined || extra !== undefined)
      return undefined;
    return [story, name, { ...values, intent, workspace }];
  } catch {
    return undefined;
  }
}
