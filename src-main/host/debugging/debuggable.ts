import { laneOf } from '../../framework/paths.js';
import type { Story } from '../../framework/running/story.js';
import type { Delivery } from '../../framework/state/launches.js';
import type { InstancePath } from '../../protocol/values.js';
import { runtimeOf } from '../../workspace/scan/executable.js';
import type { Services } from '../services.js';
import { NOT_NODE } from './debuggers.js';

/** For a module that is not running. A program of an unknown kind counts as Node's until it has connected once. */
function usesNodeSdk({ workspace, debuggers }: Services, url: string): boolean {
  const { command } = workspace.catalog.settingsOf(url);
  const runtimes = (command ?? [workspace.index.get(url)?.binary ?? '']).map(runtimeOf);
  if (runtimes.includes('python')) return false;
  return runtimes.some((runtime) => runtime !== 'native') || (debuggers.hadInspector.get(url) ?? true);
}

/** Why a module at a path is known not to be debuggable from the console, or null. */
export function whyNotDebuggable(
  services: Services,
  story: Story,
  path: InstancePath,
  url: string,
): string | null {
  const found = services.framework
    .withAgents(story)
    .map((one) => one.occupant(path))
    .find(Boolean);
  const occupant = found?.placement.url === url ? found : undefined;
  if (occupant ? occupant.placement.runner === 'stub' : services.modes.stubOf(url, story.place))
    return 'it is a stub.';
  return (occupant?.channel?.features.has('inspect') ?? usesNodeSdk(services, url)) ? null : NOT_NODE;
}

/** The same, for the module that would get a delivery if it were sent again. */
export function whyNotResendable(services: Services, story: Story, delivery: Delivery): string | null {
  const url =
    delivery.kind === 'tap' ? story.log.state.lanes.get(laneOf(delivery.path))?.life.url : delivery.url;
  return whyNotDebuggable(services, story, delivery.path, url ?? '');
}
