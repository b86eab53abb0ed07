import type { MethodName } from '../../protocol/methods/index.js';
import { isObject } from '../../protocol/values.js';

/** These change nothing, and read only what is stored. */
const WITHOUT_MODULES: ReadonlySet<string> = new Set<MethodName>([
  'subscribe',
  'story.list',
  'story.get',
  'story.events',
  'story.timeline',
  'story.inspect',
  'story.logs',
]);

/** Whether a call has to wait until a starting host has read its workspace. */
export function needsModules(method: string, params: unknown): boolean {
  return method === 'hello' ? isObject(params) && params.attach !== undefined : !WITHOUT_MODULES.has(method);
}
