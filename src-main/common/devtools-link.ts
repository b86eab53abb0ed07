/** The page of DevTools that attaches to a Node inspector's `ws://` address, in Electron and in Chrome. */
export function devToolsLink(address: string): string {
  return `devtools://devtools/bundled/js_app.html?v8only=true&panel=sources&${address.replace('://', '=')}`;
}
