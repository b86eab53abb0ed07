import type { Json } from '../../protocol/values.js';
import type { JsonInput } from './inputs.js';
import type { Wire } from './wire.js';

/** One entity. Whoever has its reference can read it, and only its creator can write it. */
export interface EntityHandle<Value = Json, Input = JsonInput> {
  get(): Promise<Value>;
  /** Fails with `TYPE_MISMATCH` if the data breaks the schema of one of the entity's types. */
  set(data: Input): Promise<void>;
  /** Calls the listener with the data now, and after each change. Returns a function that stops it. */
  watch(listener: (data: Value) => unknown): () => void;
}

export function createEntityHandle(wire: Wire, reference: string): EntityHandle {
  return {
    get: async () => (await wire.call('entity.get', { reference })).data,
    async set(data) {
      await wire.call('entity.set', { reference, data: data as Json, cause: wire.cause() });
    },
    watch: (listener) =>
      wire.watch<{ data: Json }>(
        (watch) => wire.call('entity.watch', { reference, watch }),
        ({ data }) => listener(data),
      ),
  };
}
