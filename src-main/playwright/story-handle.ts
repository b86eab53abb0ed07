import { pathOf } from '../framework/paths.js';
import type { Stub } from '../protocol/debugging.js';
import type { Intent, Json } from '../protocol/values.js';
import { DEFAULT_TIMEOUT_MS, type Step } from '../scenario/reading/definition.js';
import { describeMismatch } from '../scenario/reports/summary.js';
import { prepare } from '../scenario/running/actions.js';
import { Observer } from '../scenario/running/observer.js';
import { retry } from '../scenario/running/retry.js';
import type { Client } from '../sdk/client.js';
import type { JsonInput } from '../sdk/inputs.js';
import type { Controls } from './typed-controls.js';

/** An error from the bus has the socket's stack. Given the caller's, Playwright shows the line of the test. */
async function fromHere<T>(call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof Error) Error.captureStackTrace(error, fromHere);
    throw error;
  }
}

/** An instance by its path. Like a locator, it need not exist yet; pass it to `expect`. */
export class InstanceHandle {
  constructor(
    readonly observer: Observer,
    readonly path: string,
  ) {}

  /** Sends an intent as this instance. */
  readonly add: Controls['add'] = (name, intent) => {
    const { call, story } = this.observer;
    return fromHere(
      call('story.addModule', { story, as: pathOf(this.path), name, intent: intent as Intent }),
    );
  };

  /** Taps a button or list item by its label, once the view has it. Resolves to the module's answer. */
  tap(on: string): Promise<Json> {
    return this.perform({ tap: { in: this.path, on } });
  }

  /** Taps as the page with this id would, with no browser. */
  tapPage(page: string, id: string, value?: JsonInput): Promise<Json> {
    return this.perform({ tap: { in: this.path, page, on: id, value: value as Json | undefined } });
  }

  type(into: string, text: string): Promise<Json> {
    return this.perform({ type: { in: this.path, into, text } });
  }

  readonly setLink: Controls['setLink'] = async (name, value) => {
    await this.perform({ setLink: { of: this.path, name, value: value as Json } });
  };

  async crash(): Promise<void> {
    await this.perform({ crash: this.path });
  }

  async pid(): Promise<number | null> {
    return (await this.observer.instance(this.path))?.pid ?? null;
  }

  private async perform(step: Step): Promise<Json> {
    const end = Date.now() + DEFAULT_TIMEOUT_MS;
    let result: Json = null;
    const missing = await retry(
      async () => {
        const prepared = await prepare(step, this.observer, new Map());
        if ('missing' in prepared) return prepared.missing;
        result = (await fromHere(prepared.act())).result ?? null;
        return null;
      },
      () => Date.now() > end,
    );
    if (missing) throw new Error(describeMismatch(missing));
    return result;
  }
}

export class StoryHandle {
  constructor(
    private readonly client: Client,
    readonly id: string,
  ) {}

  readonly add: Controls['add'] = (name, intent) => fromHere(this.client.addModule(this.id, name, intent));

  /** `path` is such as `list/directions`. */
  instance(path: string): InstanceHandle {
    return new InstanceHandle(new Observer(this.client.call, this.id), path);
  }

  async stop(): Promise<void> {
    await fromHere(this.client.call('story.stop', { story: this.id }));
  }

  async resume(): Promise<void> {
    await fromHere(this.client.call('story.resume', { story: this.id }));
  }
}

/** What the `host` and `desktop` fixtures have in common. */
export interface HostControls {
  client: Client;
  story(id: string): StoryHandle;
  /** Stands in for a module in every story; null ends that. */
  stub: Controls['stub'];
}

export function controlsFor(client: Client): HostControls {
  return {
    client,
    story: (id) => new StoryHandle(client, id),
    stub: async (module, stub) =>
      void (await fromHere(client.call('module.stub', { module, stub: stub as Stub | null }))),
  };
}
