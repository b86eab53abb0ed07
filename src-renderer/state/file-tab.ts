import type { DiskFile, FileCheck } from '@protocol';

/** One open file. Its text lives here; Monaco only shows it. */
export interface Tab {
  file: string;
  text: string;
  /** The file as it was last read; null if it does not exist. */
  disk: DiskFile | null;
  /** The text that the file last had on disk, even if it has been deleted since. */
  savedText: string | undefined;
  /** The hash of the content that the editing began from. */
  base: string | null;
  toUtf8: boolean;
  /** The host's latest check, and the text that it is about. */
  checked: { text: string; check: FileCheck } | null;
  comparing: boolean;
}

export function isDirty(tab: Tab): boolean {
  return tab.text !== tab.savedText || tab.toUtf8;
}

/** Both the buffer and the disk have changed since the editing began. */
export function inConflict(tab: Tab): boolean {
  return tab.disk !== null && tab.disk.hash !== tab.base && tab.disk.text !== tab.text;
}

/** The file's name, with its package where the name alone says little. */
export function tabTitle(file: string): string {
  const parts = file
    .split('/')
    .filter((part, index) => index === 0 || !['meta', 'bin', 'src'].includes(part));
  const [name = '', folder = ''] = [...parts].reverse();
  const saysEnough = name.startsWith(`${folder}.`) || /\.(?:scenario|steps)\.ya?ml$/i.test(name);
  return parts.slice(saysEnough ? -1 : -2).join('/');
}

const LANGUAGES = [
  ['yaml', /\.ya?ml$/i],
  ['typescript', /\.[cm]?tsx?$/i],
  ['javascript', /\.[cm]?jsx?$/i],
  ['python', /\.py$/i],
  ['shell', /\.sh$/i],
  ['ruby', /\.rb$/i],
  ['html', /\.(?:html?|vue)$/i],
  ['css', /\.css$/i],
] as const;

export function languageOf(file: string): (typeof LANGUAGES)[number][0] | 'json' {
  return LANGUAGES.find(([, name]) => name.test(file))?.[0] ?? 'json';
}
