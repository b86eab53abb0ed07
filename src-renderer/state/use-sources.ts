import { StoryscopeError } from '@protocol/errors';
import { useBus } from '../bus/bus-store';
import { useOpenFiles } from './open-files-store';

export interface SourcePlace {
  file: string;
  line?: number | null;
  column?: number | null;
}

export interface Sources {
  open(place: SourcePlace): Promise<void>;
  openInOwnEditor(place: SourcePlace): Promise<void>;
  /** A module's binary, or else the first source in its package. */
  openModule(url: string): Promise<void>;
}

/** Leads to the modules' own code. */
export function useSources(): Sources {
  const bus = useBus();
  const openFiles = useOpenFiles();

  function open({ file, line, column }: SourcePlace): Promise<void> {
    const start = { line: line ?? 1, column: column ?? 1 };
    return openFiles.open(
      file,
      line ? { ...start, endLine: start.line, endColumn: start.column } : undefined,
    );
  }

  return {
    open,
    async openInOwnEditor({ file, line, column }) {
      await bus.call('file.openInEditor', { file, line: line || undefined, column: column || undefined });
    },
    async openModule(module) {
      const [file] = (await bus.call('file.sources', { module })).files;
      if (file === undefined)
        throw new StoryscopeError(
          'FILE_ERROR',
          "The module's package has no source file that the editor opens.",
        );
      await open({ file });
    },
  };
}
