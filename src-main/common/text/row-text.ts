// The words of a timeline row. The window draws them, and the timeline's filter searches them.
import type { TimelineRow } from '../../protocol/schemas/stories.js';
import { lastWord } from './names.js';
import { quote } from './words.js';

export interface RowText {
  label: string;
  /** Empty if the row has none. */
  title: string;
  /** An error's status, where the message does not explain itself without it. */
  status?: string;
  message: string;
}

export function textOfRow(row: TimelineRow): RowText {
  const overwrote = row.race?.kind === 'overwrote' ? row.race : undefined;
  const title = row.kind === 'intent' ? lastWord(row.title) : row.title;
  return {
    label: overwrote ? 'race' : row.label,
    title: overwrote && row.kind === 'stage' ? '' : title,
    ...(errorText(row) ?? { message: overwrote?.message ?? row.detail }),
  };
}

function errorText(row: TimelineRow): Pick<RowText, 'status' | 'message'> | undefined {
  const { error, mark, detail, thrown, lane } = row;
  if (!error) return undefined;
  if (row.kind === 'page') return { message: error.message };
  if ((mark === 'rejected' || error.status === 'TYPE_MISMATCH') && detail) return { message: detail };
  if (thrown !== null) return { message: `threw: ${thrown}` };
  if (error.status !== 'LAUNCH_FAILED') return error;
  // The row shows its lane already, and has little room for the cause.
  const start = `${quote(lane ?? '')} `;
  return { message: error.message.startsWith(start) ? error.message.slice(start.length) : error.message };
}
