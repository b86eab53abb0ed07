import type { Caller } from '../bus/tokens.js';
import { quote } from '../common/words.js';
import type { Framework } from '../framework/framework.js';
import { laneOf } from '../framework/paths.js';
import { StoryscopeError } from '../protocol/errors.js';
import type { InstancePath } from '../protocol/values.js';

/** Where a call takes place. A module is held to its own story, and its paths start at itself. */
export interface Scope {
  story: string;
  base: InstancePath;
}

export function scopeOf(caller: Caller, story: string | undefined): Scope {
  if (caller.role === 'console') {
    if (story === undefined)
      throw new StoryscopeError('INVALID_STORY_ID', 'story: name the story; only a module may leave it out.');
    return { story, base: [] };
  }
  const { placement } = caller.grant;
  if (story !== undefined && story !== placement.story) {
    throw new StoryscopeError(
      'UNAUTHORIZED',
      `A module's token reaches only its own story, not ${quote(story)}.`,
    );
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
  if (as) throw new StoryscopeError('UNAUTHORIZED', 'A module sends as itself; "as" is for consoles.');
  if (framework.find(scope.story)?.occupant(scope.base)?.placement.life !== caller.grant.placement.life) {
    throw new StoryscopeError(
      'INVALID_MOD',
      `${quote(laneOf(scope.base))} has been stopped, and can no longer change its story.`,
    );
  }
  return scope;
}
