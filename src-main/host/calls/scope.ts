import type { Caller } from '../../bus/tokens.js';
import { quote } from '../../common/text/words.js';
import type { Framework } from '../../framework/framework.js';
import { laneOf } from '../../framework/paths.js';
import type { Story } from '../../framework/running/story.js';
import { invalidMod, invalidStory, unauthorized } from '../../protocol/errors.js';
import type { InstancePath } from '../../protocol/values.js';

/** Where a call takes place. A module is held to its own story, and its paths start at itself. */
export interface Scope {
  story: string;
  base: InstancePath;
}

export function scopeOf(caller: Caller, story: string | undefined): Scope {
  if (caller.role === 'console') {
    if (story === undefined) throw invalidStory('story: name the story; only a module may leave it out.');
    return { story, base: [] };
  }
  const { placement } = caller.grant;
  if (!placement)
    throw invalidMod('This process is attached, but stands for no instance yet. Send its module an intent.');
  if (story !== undefined && story !== placement.story) {
    throw unauthorized(`A module's token reaches only its own story, not ${quote(story)}.`);
  }
  return { story: placement.story, base: placement.path };
}

/** The path that a call is sent from: the module's own, or the instance that a console speaks `as`. */
export function senderOf(
  caller: Caller,
  { story, as }: { story?: string; as?: InstancePath },
  framework: Framework,
): Scope {
  const scope = scopeOf(caller, story);
  if (caller.role === 'console')
    return as?.length ? { ...scope, base: framework.get(scope.story).lane(as).path } : scope;
  if (as) throw unauthorized('A module sends as itself; "as" is for consoles.');
  if (framework.find(scope.story)?.occupant(scope.base)?.placement.life !== caller.grant.placement?.life) {
    throw invalidMod(`${quote(laneOf(scope.base))} has been stopped, and can no longer change its story.`);
  }
  return scope;
}

export interface Target {
  story: Story;
  /** The caller's own path. */
  from: InstancePath;
  path: InstancePath;
  /** The event that the caller is handling, if that is known. */
  cause?: number;
}

interface TargetParams {
  story?: string;
  path?: InstancePath;
  own?: boolean;
  cause?: number;
}

/** The instance that a call is about. A module reaches itself and its children, and only its own `own` links. */
export function targetOf(caller: Caller, params: TargetParams, framework: Framework): Target {
  const { story: id, base } = scopeOf(caller, params.story);
  const { path = [], own = false } = params;
  const story = framework.get(id);
  if (caller.role === 'console') return { story, from: base, path, cause: params.cause };
  if (path.length > (own ? 0 : 1)) {
    throw unauthorized(
      own
        ? "A module's own links are not shared, even with its parent."
        : 'A module reaches itself and its children, and no further.',
    );
  }
  // An instance that is stopping may still save its state, unless another module has replaced it.
  if (story.log.state.lanes.get(laneOf(base))?.life.url !== caller.grant.placement?.url) {
    throw invalidMod(`${quote(laneOf(base))} has been replaced by another module.`);
  }
  return {
    story,
    from: base,
    path: [...base, ...path],
    cause: params.cause ?? story.occupant(base)?.handling,
  };
}
