import { Emitter } from '@common/emitter';
import type { Changes, MethodName, Params, Result, Status } from '@protocol';
import { failureOf, StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { onScopeDispose, ref } from 'vue';
import { openTransport, Refusal, type Transport } from './transport';

const RETRY_MS = 500;

interface Frame {
  id?: number;
  method?: string;
  params?: Changes;
  result?: unknown;
  error?: { message: string; data: { status: Status } };
}

/** The connection to the host, which reconnects by itself. */
export const useBus = defineStore('bus', () => {
  const state = ref<'connecting' | 'open' | 'lost' | 'refused'>('connecting');
  const refusal = ref('');
  /** Until this is set, the host answers with a placeholder for each secret. A new connection hides them again. */
  const showsSecrets = ref(false);
  const changed = new Emitter<Changes>();
  const pending = new Map<number, (frame: Frame) => void>();
  let transport: Transport | undefined;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let nextId = 1;

  function call<M extends MethodName>(method: M, params: Params<M>): Promise<Result<M>> {
    return new Promise((resolve, reject) => {
      if (!transport)
        throw new StoryscopeError('BUS_UNAVAILABLE', 'Storyscope is not connected to its host.');
      const id = nextId++;
      pending.set(id, ({ result, error }) =>
        error ? reject(new StoryscopeError(error.data.status, error.message)) : resolve(result as Result<M>),
      );
      // As text, so that no reactive proxy ever meets the structured clone of IPC.
      transport.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    });
  }

  function receive(text: string): void {
    const frame = JSON.parse(text) as Frame;
    if (frame.method === 'changed' && frame.params) changed.emit(frame.params);
    if (frame.id === undefined) return;
    pending.get(frame.id)?.(frame);
    pending.delete(frame.id);
  }

  function lose(): void {
    transport = undefined;
    for (const answer of pending.values())
      answer({
        error: { message: 'The connection to the host was lost.', data: { status: 'BUS_UNAVAILABLE' } },
      });
    pending.clear();
    if (state.value === 'refused') return;
    state.value = 'lost';
    retry = setTimeout(() => void connect(), RETRY_MS);
  }

  async function connect(): Promise<void> {
    try {
      transport = await openTransport({ frame: receive, closed: lose });
      await call('hello', { protocol: 1, token: transport.token, features: ['secrets'] });
      showsSecrets.value = false;
      await call('subscribe', {});
      state.value = 'open';
    } catch (error) {
      if (error instanceof Refusal || failureOf(error).status === 'UNAUTHORIZED') {
        refusal.value =
          error instanceof Refusal
            ? error.message
            : 'This link is for another workspace. Open the one that "storyscope serve" printed.';
        state.value = 'refused';
      } else if (!(error instanceof StoryscopeError)) {
        lose();
      }
    }
  }

  async function showSecrets(enabled: boolean): Promise<void> {
    await call('secrets.show', { enabled });
    showsSecrets.value = enabled;
  }

  function onChange(listener: (changes: Changes) => void): () => void {
    return changed.subscribe(listener);
  }

  void connect();
  onScopeDispose(() => clearTimeout(retry));
  return { state, refusal, showsSecrets, call, showSecrets, onChange };
});
