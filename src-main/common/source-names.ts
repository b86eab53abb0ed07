/** The endings of source files, as part of a pattern. Not data files: a module may write those beside itself. */
export const SOURCE_ENDING = String.raw`\.(?:[cm]?[jt]sx?|py|sh|rb)`;

const SOURCE_NAME = new RegExp(`${SOURCE_ENDING}$`, 'i');

export function isSourceName(file: string): boolean {
  return SOURCE_NAME.test(file);
}
