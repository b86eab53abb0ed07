import type { Place } from '../../framework/host-interfaces.js';
import { requireDelivery } from '../../framework/queries/deliveries.js';
import { usualPortOf } from '../../launcher/inspector-ports.js';
import { invalidCommand, launchFailed } from '../../protocol/errors.js';
import type { debuggingMethods } from '../../protocol/methods/debugging.js';
import { whyNotResendable } from '../debugging/debuggable.js';
import { cannotDebug } from '../debugging/debuggers.js';
import { sendFresh } from '../debugging/fresh-instance.js';
import { forChange } from '../profiles/agent-targets.js';
import type { MethodHandlers, Services } from '../services.js';

function applyModes({ relauncher, debuggers, notifier }: Services): void {
  relauncher.reconcile();
  debuggers.reconcile();
  notifier.touchWorkspace();
}

function placeForStub({ framework, workspace: { index } }: Services, story: string, url: string): Place {
  const profile = framework.profileOf(framework.find(story));
  if (profile.kind !== 'console' || !index.get(url)?.agent) return { story, profile };
  throw invalidCommand(
    `The agent ${index.nameOf(url)} serves all the stories of the console's profile. Stub it for them all, or use a story with a fresh profile.`,
  );
}

export const debuggingHandlers = {
  'module.stub': ({ module, story, stub }, services) => {
    const url = services.workspace.index.require(module).url;
    if (story === undefined) services.modes.switch(url, { stub });
    else services.modes.stubIn(placeForStub(services, story, url), url, stub);
    applyModes(services);
  },

  'module.configure': ({ module, reload, debug }, services) => {
    const url = services.workspace.index.require(module).url;
    const obstacle = debug ? services.processes.obstacle(url, true) : null;
    if (obstacle !== null) throw launchFailed(obstacle);
    services.modes.switch(url, { reload, debug });
    applyModes(services);
  },

  'module.command': ({ module }, { workspace, processes }) => ({
    command: processes.commandLine(workspace.index.require(module).url),
  }),

  'workspace.stubUnrunnable': ({ enabled }, services) => {
    services.modes.stubUnrunnable = enabled;
    applyModes(services);
  },

  'story.restartModule': (params, { framework }) => {
    const { story, path } = forChange(framework, {
      story: framework.active(params.story),
      path: params.path,
      from: [],
    });
    return story.restart(path, 'restarted');
  },

  'story.crashModule': (params, { framework }) => {
    const { story, path } = forChange(framework, {
      story: framework.get(params.story),
      path: params.path,
      from: [],
    });
    return story.crashModule(path);
  },

  'story.sendFresh': ({ story, seq }, services) => sendFresh(services, story, seq),

  'debugger.open': async ({ story, path }, { framework, debuggers }) => ({
    address: await debuggers.open(framework.active(story), path),
  }),

  'debugger.resend': ({ story, seq }, services) => {
    const found = services.framework.active(story);
    const delivery = requireDelivery(found, seq);
    const obstacle = whyNotResendable(services, found, delivery);
    if (obstacle !== null) throw cannotDebug(delivery.path, obstacle);
    return services.debuggers.resend(found, delivery);
  },

  'debugger.continue': ({ story, path }, { framework, debuggers }) =>
    debuggers.continue(framework.active(story), path),

  'debugger.configuration': ({ module, port }, { workspace }) => {
    const url = workspace.index.require(module).url;
    return {
      configuration: {
        name: `Attach to ${workspace.index.nameOf(url)}`,
        type: 'node',
        request: 'attach',
        address: '127.0.0.1',
        port: port ?? usualPortOf(url),
        restart: true,
        continueOnAttach: true,
        // TypeScript runs from a cache, which may lie outside the folder that is open.
        resolveSourceMapLocations: null,
        skipFiles: ['<node_internals>/**', '**/node_modules/**'],
      },
    };
  },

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
} satisfies MethodHandlers<typeof debuggingMethods>;
