// A WebSocket client's frames, as RFC 6455 lays them out.
export const OPCODE = { continuation: 0, text: 1, close: 8, ping: 9, pong: 10 } as const;

const FINAL = 0x80;
const MASKED = 0x80;
const MASK_BYTES = 4;
/** In place of a length, these say that it follows in 2 or in 8 bytes. */
const LENGTH_IN_2 = 126;
const LENGTH_IN_8 = 127;
const LENGTH_BYTES: Record<number, number> = { [LENGTH_IN_2]: 2, [LENGTH_IN_8]: 8 };

function lengthCodeOf(length: number): number {
  if (length < LENGTH_IN_2) return length;
  return length <= 0xffff ? LENGTH_IN_2 : LENGTH_IN_8;
}

/** The mask is zero, so the payload is unchanged. Masks only protect proxies from untrusted web pages. */
export function frameOf(opcode: number, payload: string | Buffer): Buffer {
  const length = Buffer.byteLength(payload);
  const lengthCode = lengthCodeOf(length);
  const lengthBytes = LENGTH_BYTES[lengthCode] ?? 0;
  const start = 2 + lengthBytes + MASK_BYTES;
  const frame = Buffer.allocUnsafe(start + length).fill(0, 0, start);
  frame[0] = FINAL | opcode;
  frame[1] = MASKED | lengthCode;
  if (lengthBytes === 2) frame.writeUInt16BE(length, 2);
  if (lengthBytes === 8) frame.writeUIntBE(length, 4, 6);
  if (typeof payload === 'string') frame.write(payload, start);
  else payload.copy(frame, start);
  return frame;
}

/** Where the payload of the frame at `at` lies, once enough of its header is there to tell. */
function payloadOf(bytes: Buffer, at: number): { start: number; end: number } | undefined {
  const length = bytes[at + 1];
  if (length === undefined) return undefined;
  const start = at + 2 + (LENGTH_BYTES[length] ?? 0);
  if (start > bytes.length) return undefined;
  if (length === LENGTH_IN_8) return { start, end: start + bytes.readUIntBE(at + 4, 6) };
  return { start, end: start + (length === LENGTH_IN_2 ? bytes.readUInt16BE(at + 2) : length) };
}

/**
 * Returns a function that takes chunks of any size from the server, and calls `take` for each whole message.
 * It copies what it keeps, so the caller may reuse the chunk's buffer. `take` must not keep the payload.
 */
export function frameReader(take: (opcode: number, payload: Buffer) => void): (chunk: Buffer) => void {
  let held: Buffer[] = [];
  let missing = 0;
  let fragments: Buffer[] = [];
  const assemble = (head: number, payload: Buffer): void => {
    const opcode = head & 0x0f;
    if (!(head & FINAL)) fragments.push(Buffer.from(payload));
    else if (opcode !== OPCODE.continuation) take(opcode, payload);
    else {
      const whole = Buffer.concat([...fragments, payload]);
      fragments = [];
      take(OPCODE.text, whole);
    }
  };
  return (chunk) => {
    missing -= chunk.length;
    if (missing > 0) return void held.push(Buffer.from(chunk));
    const bytes = held.length > 0 ? Buffer.concat([...held, chunk]) : chunk;
    let at = 0;
    let next = payloadOf(bytes, at);
    for (; next && next.end <= bytes.length; next = payloadOf(bytes, at)) {
      assemble(bytes.readUInt8(at), bytes.subarray(next.start, next.end));
      at = next.end;
    }
    held = at < bytes.length ? [Buffer.from(bytes.subarray(at))] : [];
    missing = next ? next.end - bytes.length : 0;
  };
}
