import { StoryscopeError } from '@protocol/errors';
import { defineStore } from 'pinia';
import { useBus } from '../bus/bus-store';
import { useOpenFiles } from './open-files-store';

interface SourcePlace {
  file: string;
  line?: number | null;
  column?: number | null;
}

/** Leads to the modules' own code. */
export const useSources = defineStore('sources', () => {
  const bus = useBus();
  const openFiles = useOpenFiles();

  function open({ file, line, column }: SourcePlace): Promise<void> {
    return openFiles.open(file, line ? { line, column: column ?? 1 } : undefined);
  }

  async function openInOwnEditor({ file, line, column }: SourcePlace): Promise<void> {
    await bus.call('file.openInEditor', { file, line: line || undefined, column: column || undefined });
  }

  /** Opens a module's binary, or else the first source in its package. */
  async function openModule(module: string): Promise<void> {
    const [file] = (await bus.call('file.sources', { module })).files;
    if (file === undefined)
      throw new StoryscopeError(
        'FILE_ERROR',
        "The module's package has no source file that the editor opens.",
      );
    await open({ file });
  }

  return { open, openInOwnEditor, openModule };
});
