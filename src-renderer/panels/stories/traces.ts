import { useBus } from '../../bus/bus-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { download, pickFile, textOf } from '../../ui/file-transfer';

/** Even if every character needs escaping, a piece fits a frame. */
const PIECE = 2 * 1024 * 1024;

export interface Traces {
  exportTrace(story: string): Promise<void>;
  openTrace(): void;
  /** Opens each, and shows the last. */
  openFiles(files: File[]): void;
  /** Asks for a file, and gives `use` the story that it is opened as. */
  pickTrace(use: (story: string) => unknown): void;
}

export function useTraces(): Traces {
  const bus = useBus();
  const toasts = useToasts();
  const stories = useStories();

  async function exportTrace(story: string): Promise<void> {
    const parts: string[] = [];
    for (let cursor: number[] | null | undefined; cursor !== null;) {
      const page = await bus.call('trace.export', { story, cursor });
      parts.push(page.text);
      cursor = page.cursor;
    }
    download(`${story}.trace.jsonl`, parts, 'application/jsonl');
  }

  async function importTrace(file: File, use: (story: string) => unknown): Promise<void> {
    const text = await textOf(file);
    for (let start = 0, more = true; more; start += PIECE) {
      more = start + PIECE < text.length;
      const { story } = await bus.call('trace.import', { text: text.slice(start, start + PIECE), more });
      if (story !== null) await use(story);
    }
  }

  function pickTrace(use: (story: string) => unknown): void {
    pickFile('.jsonl', (file) => void toasts.attempt(() => importTrace(file, use)));
  }

  function openFiles(files: File[]): void {
    void toasts.attempt(async () => {
      for (const file of files) await importTrace(file, stories.show);
    });
  }

  return { exportTrace, pickTrace, openFiles, openTrace: () => pickTrace(stories.show) };
}
