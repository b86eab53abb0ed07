import type { InstancePath, Json, LinkContent } from '../../protocol/values.js';
import type { JsonInput } from './inputs.js';
import { updateLink } from './link-updates.js';
import type { Wire } from './wire.js';

/** One JSON document, shared by an instance and its parent. A pointer is a JSON pointer, such as `/guests/0`. */
export interface Link {
  /** The value, or undefined if there is none. For an entity, its data. */
  get(pointer?: string): Promise<Json | undefined>;
  /** Fails with `TYPE_MISMATCH` if the type, or else the value's `@type`, is not one that the link takes. */
  set(value: JsonInput, options?: { pointer?: string; type?: string }): Promise<void>;
  /**
   * Writes what `change` makes of the current value, and resolves to that. If another write comes between, `change`
   * is called again, so it must have no other effect.
   */
  update(change: (value: Json | undefined) => JsonInput | PromiseLike<JsonInput>): Promise<Json>;
  setEntity(reference: string): Promise<void>;
  erase(pointer?: string): Promise<void>;
  /** Calls the listener with the value now, and after each change by others. Returns a function that stops it. */
  watch(listener: (value: Json | undefined, content: LinkContent) => unknown, pointer?: string): () => void;
}

export function createLink(wire: Wire, path: InstancePath, name: string, own = false): Link {
  const address = { path, name, own };
  const write = async (method: 'link.set' | 'link.erase', change: object): Promise<void> => {
    await wire.call(method, { ...address, ...change, cause: wire.cause() });
  };
  return {
    get: async (pointer) => (await wire.call('link.get', { ...address, pointer })).value,
    set: (value, options) => write('link.set', { ...options, value }),
    update: (change) => updateLink(wire, address, change),
    setEntity: (entity) => write('link.set', { entity }),
    erase: (pointer) => write('link.erase', { pointer }),
    watch: (listener, pointer) =>
      wire.watch<LinkContent>(
        (watch) => wire.call('link.watch', { ...address, pointer, watch }),
        (content) => listener(content.value, content),
      ),
  };
}
