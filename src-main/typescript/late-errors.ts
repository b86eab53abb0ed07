import { pathToFileURL } from 'node:url';
import { linkedFiles } from './linker.js';
import { LoadError, missingExport } from './load-error.js';
import { isInPackage } from './resolve.js';
import { transform } from './transform.js';

/** How Node words it for an ES module, and for CommonJS. */
const MISSING_EXPORT = [
  /^The requested module '(?<url>.+)' does not provide an export named '(?<name>.+)'/,
  /^Named export '(?<name>.+)' not found\. The requested module '(?<url>.+)' is a CommonJS module/,
];

function failedImport({ message, stack = '' }: SyntaxError): LoadError | undefined {
  const { url, name } = MISSING_EXPORT.map((wording) => wording.exec(message)?.groups).find(Boolean) ?? {};
  if (name === undefined) return undefined;
  const imports = linkedFiles().flatMap((file) =>
    [...file.targets].flatMap(([specifier, target]) => (target === url ? [{ ...file, specifier }] : [])),
  );
  const culprit =
    imports.find(({ path }) => stack.startsWith(pathToFileURL(path).href)) ??
    imports.find(({ text }) => text.includes(name));
  return culprit && missingExport(name, culprit.specifier, culprit.source);
}

/** Required JavaScript and JSON files are not transformed, and Node gives no column. esbuild finds the place. */
function requiredSyntax({ stack = '' }: SyntaxError): LoadError | undefined {
  const file = /^(?:SyntaxError: )?(.+?\.(?:c?js|json)):[\d ]/.exec(stack)?.[1];
  if (file === undefined || isInPackage(file) || file.startsWith('file:')) return undefined;
  try {
    transform(file, 'require');
    return undefined;
  } catch (error) {
    return error instanceof LoadError && !/ENOENT/.test(error.message) ? error : undefined;
  }
}

/** Node finds some errors only when it loads the cached code. This maps them to a place in the user's source. */
export function asLoadError(error: unknown): LoadError | undefined {
  if (error instanceof LoadError) return error;
  return error instanceof SyntaxError ? (failedImport(error) ?? requiredSyntax(error)) : undefined;
}
