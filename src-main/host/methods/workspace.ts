import { countOf } from '../../diagnostics/diagnostic-list.js';
import { installation } from '../../installation/installation.js';
import { thisPlatform } from '../../installation/this-platform.js';
import { baseName } from '../../manifest/naming.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { workspaceMethods } from '../../protocol/methods/workspace.js';
import { editSettings } from '../../workspace/edit/edit-settings.js';
import type { MethodHandlers } from '../services.js';

export const workspaceHandlers = {
  subscribe: (_params, { notifier }, { session }) => notifier.subscribe(session),

  'workspace.get': (_params, services) => {
    const { root, settings, index } = services.workspace;
    return {
      root,
      name: baseName(root),
      busUrl: services.busUrl(),
      version: installation.version,
      shell: thisPlatform.shell,
      secrets: Object.keys(services.workspace.secrets.values),
      breakpoints: services.framework.breakpoints.list,
      notices: services.notices.list,
      stubUnrunnable: services.modes.stubUnrunnable,
      defaults: Object.fromEntries(
        Object.entries(settings.defaults).map(([action, handler]) => [
          action,
          index.named(handler)?.url ?? handler,
        ]),
      ),
      tour: settings.tour ? { title: settings.tour.title, story: settings.tour.story } : null,
    };
  },

  'secrets.list': (_params, { workspace }) => ({ values: workspace.secrets.values }),

  'secrets.show': ({ enabled }, { masked }, { session }) => masked.show(session, enabled),

  'host.quit': (_params, { quit }) => {
    if (!quit) throw invalidCommand('This host ends with the command that started it.');
    quit();
  },

  'workspace.problems': (_params, { workspace: { catalog } }) => ({
    problems: catalog.files
      .filter(({ path }) => !catalog.isAnnounced(path))
      .flatMap(({ path, diagnostics }) =>
        diagnostics.map((diagnostic) => ({ file: catalog.relative(path), ...diagnostic })),
      ),
  }),

  'workspace.setDefault': ({ action, handler }, { workspace }) => {
    const name = handler === null ? undefined : workspace.index.nameOf(workspace.index.require(handler).url);
    editSettings(workspace, ['defaults', action], name);
  },

  'workspace.playTour': (_params, { tour }) => tour.play(),

  'index.list': (_params, { workspace: { catalog }, framework, modes, attachments }) => {
    const instances = new Map<string, number>();
    for (const { placement } of framework.lastingStories.flatMap((story) => story.liveInstances)) {
      instances.set(placement.url, (instances.get(placement.url) ?? 0) + 1);
    }
    const entries = catalog.files.flatMap(({ path, url, dialect, module, cannotRun, diagnostics }) => {
      if (url === null) return [];
      return {
        url,
        name: catalog.index.nameOf(url),
        file: catalog.isAnnounced(path) ? null : catalog.relative(path),
        dialect,
        module,
        errors: countOf('error', diagnostics),
        warnings: countOf('warning', diagnostics),
        cannotRun,
        instances: module ? (instances.get(url) ?? 0) : 0,
        stub: modes.stubOf(url),
        reload: modes.is('reload', url),
        debug: modes.is('debug', url),
        attached: attachments.has(url),
      };
    });
    return { entries };
  },
} satisfies MethodHandlers<typeof workspaceMethods>;
