import { MAX_TRACE_BYTES, TRACE_TOO_LARGE } from '@common/trace-limit';
import { limitExceeded } from '@protocol/errors';
import { defineStore } from 'pinia';
import { useBus } from '../../bus/bus-store';
import { useActions } from '../../state/actions-store';
import { useStories } from '../../state/stories-store';
import { useToasts } from '../../state/toasts-store';
import { download, pickFile, piecesOf } from '../../ui/file-transfer';

/** Even if every character needs escaping, a piece fits a frame. */
const PIECE = 2 * 1024 * 1024;

export const useTraces = defineStore('traces', () => {
  const bus = useBus();
  const actions = useActions();
  const stories = useStories();
  const toasts = useToasts();

  async function exportTrace(story: string): Promise<void> {
    const parts: string[] = [];
    for (let cursor: number[] | null | undefined; cursor !== null;) {
      const page = await bus.call('trace.export', { story, cursor });
      parts.push(page.text);
      cursor = page.cursor;
      if (page.warning) toasts.tell(page.warning, true);
    }
    await download(`${story}.trace.jsonl`, parts, 'application/jsonl');
  }

  async function importTrace(file: File, use: (story: string) => unknown): Promise<void> {
    if (file.size > MAX_TRACE_BYTES) throw limitExceeded(TRACE_TOO_LARGE);
    let story: string | null = null;
    let isUnfinished = false;
    try {
      for await (const piece of piecesOf(file, PIECE)) {
        isUnfinished = false;
        ({ story } = await bus.call('trace.import', piece));
        isUnfinished = piece.more;
      }
    } finally {
      // The file could not be read to its end. Otherwise the host would take the next trace for the rest of this one.
      if (isUnfinished) await bus.call('trace.import', { text: '' }).catch(() => undefined);
    }
    if (story !== null) await use(story);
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
