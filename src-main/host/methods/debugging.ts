import { StoryscopeError } from '../../protocol/errors.js';
import type { debuggingMethods } from '../../protocol/methods/debugging.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { HandlersOf, Services } from '../services.js';

export function urlOf({ index }: Workspace, name: string): string {
  const module = index.named(name);
  if (!module) throw new StoryscopeError('UNKNOWN_HANDLER', index.explain(name));
  return module.url;
}

function applyModes({ relauncher, notifier }: Services): void {
  relauncher.reconcile();
  notifier.touchWorkspace();
}

export const debuggingHandlers = {
  'module.stub': ({ module, story, stub }, services) => {
    const url = urlOf(services.workspace, module);
    if (story === undefined) services.modes.switch(url, { stub });
    else services.modes.stubIn(story, url, stub);
    applyModes(services);
  },

  'module.configure': ({ module, reload, debug }, services) => {
    const url = urlOf(services.workspace, module);
    const obstacle = debug ? services.processes.obstacle(url, true) : null;
    if (obstacle !== null) throw new StoryscopeError('LAUNCH_FAILED', obstacle);
    services.modes.switch(url, { reload, debug });
    applyModes(services);
  },

  'module.command': ({ module }, { workspace, processes }) => ({
    command: processes.commandLine(urlOf(workspace, module)),
  }),

  'workspace.stubUnrunnable': ({ enabled }, services) => {
    services.modes.stubUnrunnable = enabled;
    applyModes(services);
  },

  'story.restartModule': ({ story, path }, { framework }) =>
    framework.active(story).restart(path, 'restarted'),

  'story.crashModule': ({ story, path }, { framework }) => framework.get(story).crashModule(path),

  'breakpoint.set': ({ breakpoint, enabled }, { framework, notifier }) => {
    framework.breakpoints.set(breakpoint, enabled);
    notifier.touchWorkspace();
  },

  'breakpoint.continue': ({ story, seq, intent }, { framework, notifier }) => {
    framework.get(story).held.continue(seq, intent);
    // Behind another that is held, it leaves no event yet.
    notifier.touch('stories', story);
  },

  'breakpoint.reject': ({ story, seq, message }, { framework }) =>
    framework.get(story).held.reject(seq, message),
} satisfies HandlersOf<typeof debuggingMethods>;
