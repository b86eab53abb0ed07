import type { Call } from '../../protocol/methods/index.js';

interface Watcher {
  start(watch: number): Promise<unknown>;
  listener(value: never): unknown;
}

/**
 * Binds a module's process to an instance. A launched module is bound once. An attached module is bound and
 * unbound as stories and hosts start and stop. While it is unbound its calls wait, and each new binding
 * restarts its watches.
 */
export class InstanceBinding {
  private current: Call | undefined;
  private waiting: ((call: Call) => void)[] = [];
  private readonly watchers = new Map<number, Watcher>();
  private nextWatch = 1;

  readonly call: Call = (method, params) =>
    this.current?.(method, params) ??
    new Promise((resolve) => this.waiting.push((call) => resolve(call(method, params))));

  bind(call: Call): void {
    this.current = call;
    for (const [id, watcher] of this.watchers) watcher.start(id).catch(console.error);
    for (const proceed of this.waiting.splice(0)) proceed(call);
  }

  unbind(): void {
    this.current = undefined;
  }

  watch(start: Watcher['start'], listener: Watcher['listener']): () => void {
    const id = this.nextWatch++;
    this.watchers.set(id, { start, listener });
    if (this.current) start(id).catch(console.error);
    return () => {
      if (this.watchers.delete(id)) this.current?.('unwatch', { watch: id }).catch(() => undefined);
    };
  }

  notify(id: number, value: unknown): unknown {
    return this.watchers.get(id)?.listener(value as never);
  }
}
