import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { DiagnosticList, offeredFix } from '../../diagnostics/diagnostic-list.js';
import { fileError } from '../../protocol/errors.js';
import type { Diagnostic } from '../../protocol/schemas/modules.js';

export interface Encoding {
  charset: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';
  bom: boolean;
}

export interface DecodedText {
  text: string;
  encoding: Encoding;
  /** Set when the text is a guess, or only a part. */
  fault?: Diagnostic;
}

export const UTF8: Encoding = { charset: 'utf-8', bom: false };

/** Longest first: the UTF-32 mark begins with the UTF-16 one. */
const MARKS: [Encoding['charset'], Buffer][] = [
  ['utf-32le', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32be', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

export function describeEncoding({ charset, bom }: Encoding): string {
  return charset === 'windows-1252'
    ? 'legacy code page'
    : `${charset.toUpperCase()}${bom ? ' with BOM' : ''}`;
}

/** Our file formats start with an ASCII character, so a zero among the first two bytes means UTF-16. */
function unmarkedCharset(bytes: Buffer): 'utf-8' | 'utf-16be' | 'utf-16le' {
  if (bytes[0] === 0) return 'utf-16be';
  return bytes[1] === 0 ? 'utf-16le' : 'utf-8';
}

/** The one place where users' files become text. */
export function decode(bytes: Buffer): DecodedText {
  const [marked, mark] = MARKS.find(([, start]) => bytes.subarray(0, start.length).equals(start)) ?? [];
  const body = bytes.subarray(mark?.length ?? 0);
  const charset = marked ?? unmarkedCharset(bytes);
  const encoding = { charset, bom: mark !== undefined };
  if (charset !== 'utf-8') return { text: iconv.decode(body, charset, { stripBOM: false }), encoding };
  return isUtf8(body) ? { text: body.toString(), encoding } : decodeLegacy(body);
}

/** Nothing in a file says which code page it is in, so the text is shown as a guess and not indexed. */
function decodeLegacy(bytes: Buffer): DecodedText {
  const text = iconv.decode(bytes, 'windows-1252');
  const reencoded = Buffer.from(bytes.toString());
  let offset = Math.max(
    0,
    bytes.findIndex((byte, index) => byte !== reencoded[index]),
  );
  while (offset > 0 && (bytes[offset] ?? 0) < 0x80) offset--;
  const diagnostics = new DiagnosticList(text);
  diagnostics.add('legacy-encoding', () => ({
    span: { offset, length: 1 },
    message: `The byte 0x${bytes[offset]?.toString(16).toUpperCase()} is not UTF-8: the file's encoding is a legacy code page. In Windows-1252 it would be "${text[offset]}".`,
    fixes: [{ ...offeredFix('Read as Windows-1252 and save as UTF-8'), toUtf8: true }],
  }));
  return { text, encoding: { charset: 'windows-1252', bom: false }, fault: diagnostics.list()[0] };
}

export function encode(text: string, { charset, bom }: Encoding): Buffer {
  const bytes = iconv.encode(text, charset, { addBOM: bom });
  if (charset === 'windows-1252' && (text.includes('\ufffd') || iconv.decode(bytes, charset) !== text)) {
    throw fileError(
      "The text has characters that the file's legacy code page cannot hold. Save it as UTF-8 instead.",
    );
  }
  return bytes;
}
