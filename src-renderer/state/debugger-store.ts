import { devToolsLink } from '@common/devtools-link';
import type { InstancePath } from '@protocol';
import { defineStore } from 'pinia';
import { useBus } from '../bus/bus-store';
import { useToasts } from './toasts-store';

export const useDebugger = defineStore('debugger', () => {
  const bus = useBus();
  const toasts = useToasts();
  const desktop = window.storyscope;

  const copyLink = (address: string): Promise<void> =>
    toasts.copy(devToolsLink(address), "the link. Paste it into Chrome's address bar");

  return {
    /** What `show` does here. */
    label: desktop ? 'Open DevTools' : 'Copy DevTools link',
    /** Opens DevTools on an instance. A browser cannot, and is given the link. */
    async show(story: string, path: InstancePath): Promise<void> {
      const { address } = await bus.call('debugger.open', { story, path });
      if (desktop) desktop.openDevTools({ story, path: [...path] });
      else await copyLink(address);
    },
    async copyConfiguration(module: string, address?: string | null): Promise<void> {
      const port = address ? Number(new URL(address).port) : undefined;
      const { configuration } = await bus.call('debugger.configuration', { module, port });
      await toasts.copy(
        JSON.stringify(configuration, null, 2),
        'the configuration. Add it to .vscode/launch.json',
      );
    },
  };
});
