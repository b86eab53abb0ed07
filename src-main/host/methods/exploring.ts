import { messageOf } from '../../protocol/errors.js';
import type { exploringMethods } from '../../protocol/methods/exploring.js';
import { discardFinding, keepFinding } from '../explorer/finding-files.js';
import type { MethodHandlers } from '../services.js';

export const exploringHandlers = {
  'explore.start': (params, { explorations, notices }) =>
    void explorations.start(params).catch((error: unknown) => notices.post('warning', messageOf(error))),
  'explore.get': (_params, { explorations }) => ({ exploration: explorations.latest }),
  'explore.stop': (_params, { explorations }) => explorations.stop(),
  'explore.keep': async ({ file }, { workspace, scenarios }) => {
    await scenarios.endFinding(file, { keepsStories: true });
    return { file: keepFinding(workspace, file) };
  },
  'explore.discard': async ({ file }, { workspace, scenarios }) => {
    await scenarios.endFinding(file, { keepsStories: false });
    discardFinding(workspace, file);
  },
  'module.waivers': (_params, { workspace }) => ({ waivers: workspace.catalog.waivers }),
} satisfies MethodHandlers<typeof exploringMethods>;
