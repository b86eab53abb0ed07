import type { DesktopBridge } from '@protocol';

declare global {
  interface Window {
    /** Present in the desktop app; a browser console talks WebSocket instead. */
    storyscope?: DesktopBridge;
  }
}
