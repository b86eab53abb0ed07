// A browser that blocks third-party cookies gives a frame no storage, so the host keeps it instead.
import { STORAGE_PATH } from '@common/pages/names';

const ownFetch = window.fetch.bind(window);
const { open, send } = XMLHttpRequest.prototype;

function storageOf(items: Map<string, string>, save: () => void): Storage {
  const change = (act: () => unknown): boolean => {
    act();
    save();
    return true;
  };
  const methods = {
    get length(): number {
      return items.size;
    },
    key: (index: number) => [...items.keys()][index] ?? null,
    getItem: (key: unknown) => items.get(String(key)) ?? null,
    setItem: (key: unknown, value: unknown) => void change(() => items.set(String(key), String(value))),
    removeItem: (key: unknown) => void change(() => items.delete(String(key))),
    clear: () => void change(() => items.clear()),
  };
  return new Proxy(Object.create(methods) as Storage, {
    get: (target, key): unknown => (key in target ? Reflect.get(target, key) : items.get(String(key))),
    set: (_target, key, value) => change(() => items.set(String(key), String(value))),
    deleteProperty: (_target, key) => change(() => items.delete(String(key))),
    has: (target, key) => key in target || items.has(String(key)),
    ownKeys: () => [...items.keys()],
    getOwnPropertyDescriptor: (_target, key) =>
      items.has(String(key))
        ? { value: items.get(String(key)), enumerable: true, configurable: true, writable: true }
        : undefined,
  });
}

function storageAtHost(): Storage {
  // Storage is read synchronously.
  const request = new XMLHttpRequest();
  open.call(request, 'GET', STORAGE_PATH, false);
  send.call(request);
  const items = new Map(Object.entries(JSON.parse(request.responseText) as Record<string, string>));
  let saving = Promise.resolve();
  let isChanged = false;
  const upload = async (): Promise<void> => {
    if (!isChanged) return;
    isChanged = false;
    await ownFetch(STORAGE_PATH, { method: 'PUT', body: JSON.stringify(Object.fromEntries(items)) });
  };
  return storageOf(items, () => {
    isChanged = true;
    saving = saving.then(upload).catch(() => undefined);
  });
}

export function provideStorage(): void {
  const makers = { localStorage: storageAtHost, sessionStorage: () => storageOf(new Map(), () => undefined) };
  for (const [name, make] of Object.entries(makers)) {
    const { get: own } = Object.getOwnPropertyDescriptor(window, name) ?? {};
    let storage: Storage | undefined;
    const get = (): Storage => {
      try {
        storage ??= own?.call(window) as Storage;
      } catch {
        storage = make();
      }
      return storage;
    };
    Object.defineProperty(window, name, { get, configurable: true, enumerable: true });
  }
}
