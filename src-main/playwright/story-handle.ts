import { agentLane } from '../common/agent-lanes.js';
import { laneOf } from '../framework/paths.js';
import { ConnectionClosedError, failureOf, messageOf } from '../protocol/errors.js';
import type { Call } from '../protocol/methods/index.js';
import type { Stub } from '../protocol/schemas/debugging.js';
import type { Intent, Json } from '../protocol/values.js';
import type { Step } from '../scenario-format/definition.js';
import type { JsonInput } from '../sdk/api/inputs.js';
import type { Client } from '../sdk/client.js';
import { InstanceHandle } from './instance-handle.js';
import { withSecrets } from './known-secrets.js';
import { StoryDriver } from './story-driver.js';
import { asStep } from './test-steps.js';
import type { Controls } from './typed-controls.js';

export class StoryHandle {
  readonly id: string;
  /** What the wildcards of `step` have saved, by name. */
  readonly saved: Record<string, Json> = {};

  constructor(private readonly driver: StoryDriver) {
    this.id = driver.story;
  }

  readonly add: Controls['add'] = (name, intent, options) =>
    this.driver.add('', name, intent as Intent, options);

  /** Like `add`, without waiting for the handler's answer. */
  readonly send: Controls['send'] = (name, intent, options) =>
    this.driver.send('', name, intent as Intent, options);

  /** `path` is such as `list/directions`. */
  instance(path: string): InstanceHandle {
    return new InstanceHandle(this.driver, path);
  }

  /** An agent, as this story sees it: for matchers, and to write its links, stop it or crash it. */
  agent(name: string): InstanceHandle {
    return this.instance(laneOf([agentLane(name)]));
  }

  /** Sends an intent to an agent, and resolves to its result. */
  readonly ask: Controls['ask'] = (intent) => this.driver.ask(intent as Intent);

  /** Resolves to its reference, for a parameter's `entity`. */
  async createEntity(type: string | string[], data: JsonInput): Promise<string> {
    const { call, story } = this.driver;
    const created = call('story.create', { story }).then(() =>
      call('entity.create', { story, type, data: data as Json }),
    );
    return (await this.driver.step(`Create an entity: ${String(type)}`, created)).reference;
  }

  /** Does one step of a scenario, with its expectations, variables and wildcards. */
  async step(step: Step): Promise<void> {
    Object.assign(this.saved, await this.driver.play(step, this.saved));
  }

  stop(): Promise<void> {
    return this.driver.control('stop');
  }

  resume(): Promise<void> {
    return this.driver.control('resume');
  }
}

/** What the `host` and `desktop` fixtures have in common. */
export interface HostControls {
  client: Client;
  story(id: string): StoryHandle;
  /** Stands in for a module in every story; null ends that. */
  stub: Controls['stub'];
}

/** The fixtures close the connection when a test ends, which fails whatever it has left under way. */
function withAwaitHint(call: Call): Call {
  return (method, params) =>
    call(method, params).catch((error: unknown) => {
      if (failureOf(error).status !== 'BUS_UNAVAILABLE') throw error;
      const hint = 'If the test had ended by then, one of its actions or matchers may lack an await.';
      throw new ConnectionClosedError(`${messageOf(error)} ${hint}`);
    });
}

export function controlsFor(client: Client): HostControls {
  const stories = new Map<string, StoryHandle>();
  return {
    client,
    story: (id) => {
      const story = stories.get(id) ?? new StoryHandle(new StoryDriver(withAwaitHint(client.call), id));
      stories.set(id, story);
      return story;
    },
    stub: async (module, stub) => {
      const title = stub === null ? `End the stub of ${module}` : `Stub ${module}`;
      await asStep(title, client.call('module.stub', { module, stub: withSecrets(stub) as Stub | null }));
    },
  };
}
