// Runs the window's Pinia stores in the test's process, connected to a real host as a browser would be.
import { createPinia, disposePinia, setActivePinia } from 'pinia';
import { expect, onTestFinished, vi } from 'vitest';
import WebSocket from 'ws';
import type { Host } from '../../src-main/host/host.js';
import { useBus } from '../../src-renderer/bus/bus-store.js';
import { useStories } from '../../src-renderer/state/stories-store.js';
import { useWorkspace } from '../../src-renderer/state/workspace-store.js';

/** About what a browser allows. */
const QUOTA = 5_000_000;

/** As in a browser, the items are the storage's own enumerable members. */
function storageOf(items: Record<string, string>) {
  return Object.setPrototypeOf(items, {
    getItem: (key: string) => items[key] ?? null,
    setItem(key: string, value: string) {
      if (value.length > QUOTA) throw new DOMException('The quota is exceeded.', 'QuotaExceededError');
      items[key] = value;
    },
    removeItem: (key: string) => Reflect.deleteProperty(items, key),
  });
}

/**
 * Opens a window without a document. Afterwards `useStories()` and the like give its stores; ask for them again after
 * `reload`. `stored` is its localStorage. One window is open at a time: `close` it before opening another.
 */
export async function openWindow(host: Host, stored: Record<string, string> = {}) {
  const sockets: WebSocket[] = [];
  let isOffline = false;
  let pinia = createPinia();

  class TrackedSocket extends WebSocket {
    constructor(url: string) {
      if (isOffline) throw new Error('The window is offline.');
      super(url);
      this.on('error', () => undefined);
      sockets.push(this);
    }
  }

  const globals = {
    window: new EventTarget(),
    document: { getElementById: () => null },
    location: { host: new URL(host.url).host, hash: '' },
    localStorage: storageOf(stored),
    sessionStorage: storageOf({ 'storyscope.token': host.token }),
    WebSocket: TrackedSocket,
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);

  async function load() {
    pinia = createPinia();
    setActivePinia(pinia);
    await expect.poll(() => useWorkspace().info && useStories().loaded).toBe(true);
  }

  function close() {
    globals.window.dispatchEvent(new Event('pagehide'));
    disposePinia(pinia);
    for (const socket of sockets.splice(0)) {
      socket.onmessage = null;
      socket.onclose = null;
      socket.terminate();
    }
  }

  onTestFinished(() => {
    close();
    vi.unstubAllGlobals();
  });
  await load();

  return {
    stored,
    close,
    /** Starts again with new stores and the same storage. It brings an offline window back online. */
    async reload() {
      close();
      isOffline = false;
      await load();
    },
    async goOffline() {
      isOffline = true;
      for (const socket of sockets.splice(0)) socket.terminate();
      await expect.poll(() => useBus().state).toBe('lost');
    },
    async goOnline() {
      isOffline = false;
      await expect.poll(() => useBus().state).toBe('open');
    },
  };
}
