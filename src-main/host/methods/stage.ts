import { stageOf } from '../../framework/queries/surfaces.js';
import { suggest } from '../../framework/resolving/suggestions.js';
import { skipsCall } from '../../framework/running/repeated-calls.js';
import { deliverTap } from '../../framework/running/taps.js';
import { showView } from '../../framework/running/views.js';
import { invalidCommand } from '../../protocol/errors.js';
import type { stageMethods } from '../../protocol/methods/stage.js';
import { scopeOf, senderOf, targetOf } from '../calls/scope.js';
import type { MethodHandlers } from '../services.js';

export const stageHandlers = {
  'story.stage': ({ story, at }, { framework, drawn }) => {
    const found = framework.get(story);
    return {
      surfaces: stageOf(
        found.at(at),
        found.index,
        at === undefined && !found.readOnly ? drawn.isDrawn(story) : undefined,
      ),
    };
  },

  'story.focus': (params, { framework }, { caller }) => {
    const { story, path, from, cause } = targetOf(caller, params, framework);
    if (skipsCall(story, 'focus', path, { from, cause })) return;
    story.log.append({ kind: 'focus', path: story.lane(path).path, from, cause });
  },

  'view.show': (params, { framework }, { caller }) => {
    senderOf(caller, {}, framework);
    const { story, path, cause } = targetOf(caller, params, framework);
    if (story.hostsAgents) throw invalidCommand('An agent has no surface, so it cannot show a view.');
    showView(story, path, params.view, cause);
  },

  'view.tap': async ({ story, path, ...request }, { framework, scenarios }) => {
    // The run sends the recorded taps itself, and must give the same result as a run with no window.
    if (request.unprompted && scenarios.isRunningIn(story))
      throw invalidCommand('While a scenario runs, a page does not tap by itself. The steps tap for it.');
    return { result: await deliverTap(framework.get(story), path, request) };
  },

  'intent.suggest': ({ story, parameters }, { framework, workspace }, { caller }) => {
    const moment =
      caller.role === 'console' && story === undefined
        ? undefined
        : framework.get(scopeOf(caller, story).story).now;
    return {
      suggestions: suggest(parameters, workspace.index, (reference) => moment?.findEntity(reference)),
    };
  },
} satisfies MethodHandlers<typeof stageMethods>;
