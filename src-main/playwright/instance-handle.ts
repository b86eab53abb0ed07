import type { Observer } from '../automation/observer.js';
import type { Intent, Json } from '../protocol/values.js';
import { escapeReferences } from '../scenario-format/variables.js';
import type { JsonInput } from '../sdk/api/inputs.js';
import type { StoryDriver } from './story-driver.js';
import type { Controls, LinkOptions, WriteOptions } from './typed-controls.js';

export interface Waiting {
  /** With false, it goes on without the handler's answer, and resolves to null. */
  wait?: boolean;
}

export interface Which {
  /** Which of several that are called the same, counted from 1. */
  nth?: number;
  /** In a page: a text of the row or section that holds it, or the id of the page. */
  within?: string | string[];
}

export interface InputOptions extends Which, Waiting {
  /** For a page's `confirm` or `prompt`: true for OK, false for Cancel, or a text. The default is Cancel. */
  answer?: boolean | string | (boolean | string)[];
}

export interface TypeOptions extends InputOptions {
  /** In a page: one character at a time, and not all at once. */
  keyByKey?: boolean;
}

export interface PointOptions extends Which {
  /** For `(page)`: the point in it, in pixels. */
  at?: { x: number; y: number };
}

export interface TapOptions extends InputOptions, PointOptions {
  /** The id of the list, where several have such an item. */
  list?: string;
  /** These three are for a page. `hold` names keys, such as `Shift`. */
  double?: boolean;
  button?: 'right';
  hold?: string;
}

/** An instance by its path. Like a locator, it need not exist yet; pass it to `expect`. */
export class InstanceHandle {
  readonly observer: Observer;

  constructor(
    readonly driver: StoryDriver,
    readonly path: string,
  ) {
    this.observer = driver.observe();
  }

  /** Sends an intent as this instance. */
  readonly add: Controls['add'] = (name, intent, options) =>
    this.driver.add(this.path, name, intent as Intent, options);

  /** Like `add`, without waiting for the handler's answer. */
  readonly send: Controls['send'] = (name, intent, options) =>
    this.driver.send(this.path, name, intent as Intent, options);

  /** Taps a button, a list item or, with `drawPages`, a control in a page, once the view has it. Resolves to the module's answer. */
  tap(on: string, { wait, ...which }: TapOptions = {}): Promise<Json> {
    return this.driver.perform({ tap: { in: this.path, on, ...which }, wait });
  }

  /** Taps as the page with this id would, with no browser. */
  tapPage(page: string, id: string, value?: JsonInput, { wait }: Waiting = {}): Promise<Json> {
    return this.driver.perform({
      tap: { in: this.path, page, on: id, value: value as Json | undefined },
      wait,
    });
  }

  type(into: string, text: string, { wait, ...which }: TypeOptions = {}): Promise<Json> {
    return this.driver.perform({ type: { in: this.path, into, text, ...which }, wait });
  }

  /** Presses a key in its page, such as `Enter` or `Control+k`. `on` is a control to focus first. */
  press(key: string, { wait, ...which }: InputOptions & { on?: string } = {}): Promise<Json> {
    return this.driver.perform({ press: { in: this.path, key, ...which }, wait });
  }

  async hover(on: string, which: PointOptions = {}): Promise<void> {
    await this.driver.perform({ hover: { in: this.path, on, ...which } });
  }

  /** Scrolls its page, or the area `on` in it, to so many pixels from the top. */
  async scroll(to: number, which: Which & { on?: string; across?: number } = {}): Promise<void> {
    await this.driver.perform({ scroll: { in: this.path, to, ...which } });
  }

  /** Gives its pages a size, or the one with the id `page`. The default is 800 by 600. */
  async resizePage(width: number, height: number, { page }: { page?: string } = {}): Promise<void> {
    const { call, story } = this.driver;
    const sizes = [{ in: escapeReferences(this.path), page, width, height }];
    await this.driver.step(`Resize the page of ${this.path}`, call('page.resize', { story, sizes }));
  }

  readonly setLink: Controls['setLink'] = async (name: string, value: unknown, options?: WriteOptions) => {
    await this.driver.perform({ setLink: { of: this.path, name, value: value as Json, ...options } });
  };

  async eraseLink(name: string, options?: Omit<WriteOptions, 'type'>): Promise<void> {
    await this.driver.perform({ setLink: { of: this.path, name, ...options } });
  }

  /** Puts an entity in a link, by the reference that `createEntity` gave. */
  async linkEntity(name: string, entity: string, options?: LinkOptions): Promise<void> {
    await this.driver.perform({ setLink: { of: this.path, name, entity, ...options } });
  }

  /** Gives new data to the entity that a link holds. */
  async editEntity(name: string, data: JsonInput, options?: LinkOptions): Promise<void> {
    await this.driver.perform({ setLink: { of: this.path, name, entityData: data as Json, ...options } });
  }

  async stop(): Promise<void> {
    await this.driver.perform({ stop: this.path });
  }

  /** Relaunches it with its latest intent, and waits until that is handled again. */
  async restart(): Promise<void> {
    await this.driver.perform({ restart: this.path });
  }

  async remove(): Promise<void> {
    await this.driver.perform({ remove: this.path });
  }

  async crash(): Promise<void> {
    await this.driver.perform({ crash: this.path });
  }

  async pid(): Promise<number | null> {
    return (await this.observer.instance(this.path))?.pid ?? null;
  }
}
