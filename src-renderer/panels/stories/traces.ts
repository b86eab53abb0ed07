import { defineStore } from 'pinia';
import { useBus } from '../../bus/bus-store';
import { useActions } from '../../state/actions-store';
import { useStories } from '../../state/stories-store';
import { download, pickFile, textOf } from '../../ui/file-transfer';

/** Even if every character needs escaping, a piece fits a frame. */
const PIECE = 2 * 1024 * 1024;

export const useTraces = defineStore('traces', () => {
  const bus = useBus();
  const actions = useActions();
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

  /** Opens each file in turn, and gives `use` the story that it is opened as. */
  function openFiles(files: File[], use: (story: string) => unknown = stories.show): void {
    async function run(): Promise<void> {
      for (const file of files) await importTrace(file, use);
    }
    void actions.run({ id: 'open traces', run, repeatable: true });
  }

  function pickTrace(use: (story: string) => unknown): void {
    pickFile('.jsonl', (file) => openFiles([file], use));
  }

  return { exportTrace, pickTrace, openFiles };
});
