import { lastWord } from '@common/text/names';
import type { IndexEntry } from '@protocol';
import { useBus } from '../../bus/bus-store';
import type { Command } from '../../state/commands-store';
import { useComposeRequest } from '../../state/compose-request-store';
import { useDebugger } from '../../state/debugger-store';
import { useDialogs } from '../../state/dialogs-store';
import { mergeVariants } from '../../state/merge-variants';
import { useOpenFiles } from '../../state/open-files-store';
import { useSources } from '../../state/sources-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import ExploreDialog from './ExploreDialog.vue';
import StubDialog from './StubDialog.vue';

/** What can be done with a row of the index. */
export function useModuleActions(): (entry: IndexEntry) => Command[] {
  const bus = useBus();
  const dialogs = useDialogs();
  const toasts = useToasts();
  const compose = useComposeRequest();
  const openFiles = useOpenFiles();
  const stories = useStories();
  const sources = useSources();
  const { copyConfiguration } = useDebugger();

  function debuggingItems(entry: IndexEntry): Command[] {
    const { url: module, stub, cannotRun, file } = entry;
    const disabled = cannotRun !== null || file === null;
    const toggling = (label: string, setting: 'reload' | 'debug'): Command => ({
      label,
      hint: entry[setting] ? 'on' : 'off',
      disabled,
      run: () => bus.call('module.configure', { module, [setting]: !entry[setting] }),
    });
    return [
      {
        label: 'Explore…',
        apart: true,
        disabled: disabled || stub !== null,
        run: () => dialogs.show(ExploreDialog, { entry }),
      },
      {
        label: stub ? 'Edit stub…' : 'Stub…',
        run: () => dialogs.show(StubDialog, { entry }),
      },
      ...(stub ? [{ label: 'Remove stub', run: () => bus.call('module.stub', { module, stub: null }) }] : []),
      toggling('Reload on save', 'reload'),
      toggling('Debug launch', 'debug'),
      { label: 'Copy VS Code configuration', disabled, run: () => copyConfiguration(module) },
      {
        label: 'Copy command to run it yourself',
        disabled,
        run: async () =>
          toasts.copy(
            (await bus.call('module.command', { module })).command,
            'the command. Run it, and it attaches',
          ),
      },
    ];
  }

  return (entry) => {
    const { file, module, url } = entry;
    const composing = mergeVariants(module?.intentFilters ?? []).map((filter) => ({
      label: `Compose ${lastWord(filter.action)}`,
      run: () => compose.start(filter.action, { entry, filter }),
    }));
    return [
      ...(module && composing.length === 0
        ? [{ label: 'Compose an intent', run: () => compose.load({ handler: entry.name }) }]
        : composing),
      ...(module?.agent ? [{ label: 'Show links and logs', run: stories.showAgents }] : []),
      ...(file === null ? [] : [{ label: 'Open manifest', apart: true, run: () => openFiles.open(file) }]),
      ...(module && file !== null ? [{ label: 'Open source', run: () => sources.openModule(url) }] : []),
      { label: 'Copy URL', run: () => toasts.copy(url, 'the URL') },
      ...(module ? debuggingItems(entry) : []),
    ];
  };
}
