/** A 64-bit Windows library with no code: its one export leads to `target`, written `library.function`. */
export function forwardingDll(library: string, name: string, target: string) {
  const HEADERS = 0x200;
  const SECTION = 0x200;
  const PAGE = 0x1000;
  const file = Buffer.alloc(HEADERS + SECTION);
  const words = (at: number, ...values: number[]) =>
    values.forEach((value, index) => file.writeUInt32LE(value, at + 4 * index));

  // The layout is that of Microsoft's "PE Format".
  const pe = 0x40;
  const optional = 0x58;
  const sections = 0x148;
  file.write('MZ');
  words(0x3c, pe);
  file.write('PE', pe);
  words(pe + 4, 0x1_8664, 0, 0, 0, 0x2022_00f0); // x64, one section; a library
  words(optional, 0x20b);
  words(optional + 24, 0x1000_0000, 0, PAGE, 0x200, 6, 0, 6, 0, 2 * PAGE, HEADERS, 0, 3); // base, alignments, versions, sizes
  words(optional + 108, 16, PAGE, SECTION); // the exports are the first of 16 directories
  file.write('.edata', sections);
  words(sections + 8, SECTION, PAGE, SECTION, HEADERS, 0, 0, 0, 0x4000_0040);

  const text = (at: number, value: string) => {
    file.write(value, HEADERS + at);
    return PAGE + at;
  };
  words(HEADERS + 12, text(0x40, library), 1, 1, 1, PAGE + 40, PAGE + 44, PAGE + 48);
  words(HEADERS + 40, text(0x80, target), text(0xc0, name), 0);
  return file;
}
