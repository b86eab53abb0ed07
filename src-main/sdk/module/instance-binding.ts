import type { Call } from '../../protocol/methods/index.js';

interface Watcher {
  start(watch: number): Promise<unknown>;
  listener(value: never): unknown;
}

/**
 * A module's place in a story. A launched module has one for life. An attached one gains and loses
 * it as stories and hosts come and go; meanwhile its calls wait, and its watches are made again.
 */
export class InstanceBinding {
  private current: Call | undefined;
  private waiting: ((call: Call) => void)[] = [];
  private readonly watchers = new Map<number, Watcher>();
  private nextWatch = 1;

  readonly call: Call = (method, params) =>
    this.current?.(method, params) ??
    new Promise((resolve) => this.waiting.push((call) => resolve(call(method, params))));

  take(call: Call): void {
    this.current = call;
    for (const [id, watcher] of this.watchers) watcher.start(id).catch(console.error);
    for (const proceed of this.waiting.splice(0)) proceed(call);
  }

  leave(): void {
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
