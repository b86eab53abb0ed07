import { contextNow, stir, type Context } from './activity';

type Listener = (records: MutationRecord[], context: Context | undefined) => void;

/** These change what a page shows, and no node. */
const SILENT_CHANGES = ['load', 'error', 'transitionend', 'animationend', 'focusin', 'toggle', 'scroll'];

const listeners = new Set<Listener>();
const observed = new WeakSet<Node>();
const observer = new MutationObserver((records) => {
  for (const listener of listeners) listener(records, contextNow());
  stir();
});

/** For the document, and for each shadow root as it is found. */
export function observeTree(root: Document | ShadowRoot): void {
  if (observed.has(root)) return;
  observed.add(root);
  observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  for (const type of SILENT_CHANGES) root.addEventListener(type, () => stir(), true);
}

export function onMutation(listener: Listener): void {
  listeners.add(listener);
}

/** For the bridge's own changes, which are none of the page's. */
export function unobserved(change: () => void): void {
  change();
  observer.takeRecords();
}
