/** Data files are left out, since a running module may write those in its folder. */
const CODE = String.raw`[cm]?[jt]sx?|py|sh|rb`;
const MARKUP = 'html?|css|vue';

/** The endings of source files, as part of a pattern. */
export const SOURCE_ENDING = String.raw`\.(?:${CODE}|${MARKUP})`;

const SOURCE_NAME = new RegExp(`${SOURCE_ENDING}$`, 'i');
const CODE_NAME = new RegExp(String.raw`\.(?:${CODE})$`, 'i');

/** Whether it is a module's source: its code, or the markup and styles of its pages. */
export function isSourceName(file: string): boolean {
  return SOURCE_NAME.test(file);
}

/** Whether it is a source that a module's process may run. */
export function isCodeName(file: string): boolean {
  return CODE_NAME.test(file);
}
