import type { IndexEntry } from '@protocol';
import { useComposer } from '../composer/composer-store';
import { useEditor } from '../editor/editor-store';
import { useShell } from '../shell/shell-store';
import { lastWord } from '../ui/format';
import type { MenuItem } from '../ui/menu';

/** What can be done with a row of the index. */
export function useModuleActions(): (entry: IndexEntry) => MenuItem[] {
  const shell = useShell();
  const composer = useComposer();
  const editor = useEditor();

  return (entry) => {
    const { file, module, url } = entry;
    const compose = (module?.intentFilters ?? []).map((filter) => ({
      label: `Compose ${lastWord(filter.action)}`,
      run: () => composer.start(filter.action, { entry, filter }),
    }));
    return [
      ...(module && compose.length === 0
        ? [{ label: 'Compose an intent', run: () => composer.load({ handler: entry.name }) }]
        : compose),
      ...(file === null ? [] : [{ label: 'Open manifest', apart: true, run: () => editor.open(file) }]),
      { label: 'Copy URL', run: () => shell.copy(url, 'the URL') },
    ];
  };
}
