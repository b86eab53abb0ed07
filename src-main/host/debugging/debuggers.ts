import { quote } from '../../common/text/words.js';
import { ask } from '../../framework/agents/asks.js';
import type { Framework } from '../../framework/framework.js';
import { laneOf } from '../../framework/paths.js';
import type { Delivery } from '../../framework/state/launches.js';
import type { Instance } from '../../framework/running/instance.js';
import type { Preparation } from '../../framework/running/prepared-delivery.js';
import type { Story } from '../../framework/running/story.js';
import { deliverTap } from '../../framework/running/taps.js';
import { placementKey, type InspectorPorts } from '../../launcher/inspector-ports.js';
import { pauseHandler, resumeProcess, type Pause } from '../../launcher/inspector-session.js';
import { invalidMod, StoryscopeError } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { StackFrame } from '../../protocol/schemas/thrown.js';
import type { InstancePath } from '../../protocol/values.js';
import { delay } from '../../timing/clock.js';
import type { Notifier } from '../calls/notifier.js';
import { locateInstance } from '../profiles/agent-targets.js';
import type { ModuleModes } from '../runners/module-modes.js';

/** A module that is stuck in a loop never answers. */
const OPEN_TIMEOUT_MS = 5000;
const LOOPBACK = /^ws:\/\/(?:127\.0\.0\.1|0\.0\.0\.0|localhost):(\d+\/[\w-]+)$/;

export function cannotDebug(path: InstancePath, why: string): StoryscopeError {
  return invalidMod(`${quote(laneOf(path))} cannot be debugged from here: ${why}`);
}

export const NOT_NODE =
  'it does not use the Node SDK. Start it in its own debugger instead, and it attaches.';

/** Opens Node's inspector in running instances, and pauses their handlers for a debugger. */
export class Debuggers {
  /** The instances whose later processes open their inspectors too, so that an IDE finds them again. */
  private readonly inspected = new Set<string>();
  private readonly opening = new WeakMap<Instance, Promise<string>>();
  private readonly paused = new Map<Pause, { instance: Instance; frame: StackFrame | undefined }>();
  /** For each module that has connected, whether its process could open an inspector. */
  readonly hadInspector = new Map<string, boolean>();

  constructor(
    private readonly framework: Framework,
    private readonly ports: InspectorPorts,
    private readonly modes: ModuleModes,
    private readonly notifier: Notifier,
  ) {}

  /** The lanes that are paused in a handler, each with the place, if that is known. */
  pausedIn(story: string): { lane: string; frame: StackFrame | undefined }[] {
    const stories = this.framework.withAgents(this.framework.get(story)).map(({ id }) => id);
    const here = [...this.paused.values()].filter(
      ({ instance }) => instance.live && stories.includes(instance.placement.story),
    );
    return here.map(({ instance, frame }) => ({ lane: laneOf(instance.placement.path), frame }));
  }

  /** The address of a running instance's inspector. */
  async open(asking: Story, named: InstancePath): Promise<string> {
    const { story, path } = locateInstance(this.framework, asking, named);
    const known = story.lane(path).inspector;
    if (known !== null) return known;
    const instance = story.occupant(path);
    await instance?.ready;
    if (!instance?.channel) throw cannotDebug(path, 'it is not running.');
    const address = this.opening.get(instance) ?? this.openIn(story, instance);
    this.opening.set(instance, address);
    const stuck = delay(OPEN_TIMEOUT_MS, { ref: false }).then(() => {
      throw cannotDebug(
        path,
        'it is too busy to answer. Switch on "Debug launch" for its module, and restart it.',
      );
    });
    return Promise.race([address, stuck]);
  }

  /**
   * Sends an intent or tap again. It resolves when the handler is paused, and rejects if the handler answers instead.
   */
  resend(story: Story, delivery: Delivery): Promise<{ address: string; seq: number }> {
    const { path } = delivery;
    if (story.occupant(path)?.holding)
      throw cannotDebug(path, 'an intent to it is held. Continue or reject that first.');
    return new Promise((resolve, reject) => {
      let pause: Pause | undefined;
      const prepare: Preparation = async (instance, sent) => {
        const address = await this.open(story, path);
        const set = await pauseHandler(address, delivery.kind === 'tap' ? 'onTap' : 'onIntent', sent.seq);
        pause = set;
        void set.reached.then((stack) => {
          this.paused.set(set, { instance, frame: instance.thrownFrom(stack)?.errors[0]?.frames[0] });
          instance.isPaused = true;
          // A debugger that is attached already may have resumed the handler by now.
          void set.over.then(() => {
            this.paused.delete(set);
            instance.isPaused = false;
            this.notifier.touch('stories', story.id);
          });
          this.notifier.touch('stories', story.id);
          resolve({ address, seq: (sent.ask ?? sent).seq });
        });
      };
      send(this.framework, story, delivery, prepare)
        .then(() => reject(cannotDebug(path, 'its handler answered without being paused.')), reject)
        .finally(() => pause?.cancel());
    });
  }

  async continue(asking: Story, named: InstancePath): Promise<void> {
    const { story, path } = locateInstance(this.framework, asking, named);
    const { inspector } = story.lane(path);
    if (inspector !== null) await resumeProcess(inspector);
  }

  /** Resumes the processes that wait for a debugger although debug launch is now off. */
  reconcile(): void {
    for (const story of this.framework.openStories)
      for (const { inspector, state, life } of story.ownLanes)
        if (inspector !== null && state === 'starting' && !this.modes.is('debug', life.url))
          resumeProcess(inspector).catch(() => undefined);
  }

  after(story: string, event: StoryEvent): void {
    if (event.kind !== 'instance') return;
    // Debug launch may have been switched off before the process said where it waits.
    if (event.state === 'starting' && event.inspector !== undefined) this.reconcile();
    if (event.state !== 'running' || event.inspector !== undefined) return;
    const found = this.framework.get(story);
    const instance = found.occupant(event.path);
    if (!instance?.channel || instance.placement.runner === 'stub') return;
    this.hadInspector.set(event.url, instance.channel.features.has('inspect'));
    if (this.inspected.has(placementKey(instance.placement)))
      this.open(found, event.path).catch(() => undefined);
  }

  private async openIn(story: Story, instance: Instance): Promise<string> {
    const { placement, channel, gone } = instance;
    const { path, url } = placement;
    if (!channel?.features.has('inspect'))
      throw cannotDebug(path, placement.runner === 'stub' ? 'it is a stub.' : NOT_NODE);
    const given = await channel.request('inspect', { port: await this.ports.claim(placement, gone) });
    const [, rest] = (typeof given === 'string' && LOOPBACK.exec(given)) || [];
    if (rest === undefined)
      throw cannotDebug(path, `its inspector is not on this machine's loopback address.`);
    const inspector = `ws://127.0.0.1:${rest}`;
    this.inspected.add(placementKey(placement));
    if (instance.live) story.log.append({ kind: 'instance', path, url, state: 'running', inspector });
    return inspector;
  }
}

async function send(
  framework: Framework,
  story: Story,
  delivery: Delivery,
  prepare: Preparation,
): Promise<unknown> {
  const { path } = delivery;
  if (delivery.kind === 'tap')
    return deliverTap(story, path, { ...delivery, value: delivery.value ?? delivery.pageValue }, prepare);
  if (delivery.kind === 'ask')
    return ask(framework.profileOf(story).agents, story, {
      from: [],
      intent: { ...delivery.intent, handler: delivery.url },
      prepare,
    });
  const from = path.slice(0, -1);
  if (from.length > 0) story.lane(from);
  const surface = delivery.kind === 'intent' ? delivery.surface : undefined;
  const byConsole = from.length > 0 || undefined;
  return story.add({ from, name: path.at(-1) ?? '', intent: delivery.intent, surface, byConsole, prepare });
}
