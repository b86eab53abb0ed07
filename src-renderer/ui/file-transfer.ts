import { fileError } from '@protocol/errors';

/** Hands text to the user as a file. In Electron, the system's save dialog asks where. */
export async function download(wanted: string, parts: string[], type: string): Promise<void> {
  const name = wanted.replace(/[\\/:*?"<>|]+/g, '-');
  if (window.storyscope) {
    const outcome = await window.storyscope.saveFile({ name, parts });
    if ('error' in outcome) throw fileError(outcome.error);
    return;
  }
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  // Long enough for any save dialog to be answered.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

/** Asks the user for a file. If they cancel, `onPick` is never called. */
export function pickFile(accept: string, onPick: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.onchange = () => input.files?.[0] && onPick(input.files[0]);
  input.click();
}

/** A file's text in pieces, from UTF-8 or, if its byte-order mark says so, UTF-16. */
export async function* piecesOf(
  file: File,
  bytesEach: number,
): AsyncGenerator<{ text: string; more: boolean }> {
  const marked: Record<number, string> = { 0xff: 'utf-16le', 0xfe: 'utf-16be' };
  let decoder: TextDecoder | undefined;
  for (let start = 0, more = true; more; start += bytesEach) {
    const bytes = new Uint8Array(await file.slice(start, start + bytesEach).arrayBuffer());
    decoder ??= new TextDecoder(marked[bytes[0] ?? 0] ?? 'utf-8');
    more = start + bytesEach < file.size;
    yield { text: decoder.decode(bytes, { stream: more }), more };
  }
}
