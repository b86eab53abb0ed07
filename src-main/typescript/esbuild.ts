import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';
import { firstLineOf, LoadError } from './load-error.js';
import { TOOLCHAIN_FILE, type Toolchain } from './shared.js';

export const toolchain = JSON.parse(readFileSync(join(__dirname, TOOLCHAIN_FILE), 'utf8')) as Toolchain;

const REMEDY = 'Install Storyscope again on this machine, and check that no virus scanner blocks esbuild.';

let esbuild: typeof Esbuild | undefined;

/**
 * esbuild reads these variables when it loads. Without a worker thread, it leaves nothing running in the
 * module for a debugger to pause. The user's ESBUILD_BINARY_PATH is ignored, since that binary may be another
 * version.
 */
function loadEsbuild(): typeof Esbuild {
  const { env } = process;
  process.env = { ...env, ESBUILD_WORKER_THREADS: '0', ESBUILD_BINARY_PATH: '' };
  try {
    return createRequire(__filename)(toolchain.esbuild) as typeof Esbuild;
  } finally {
    process.env = env;
  }
}

export function runEsbuild(
  file: string,
  text: string,
  options: Esbuild.TransformOptions,
): Esbuild.TransformResult {
  try {
    esbuild ??= loadEsbuild();
    return esbuild.transformSync(text, { ...options, sourcefile: pathToFileURL(file).href });
  } catch (error) {
    const [first] = (error as Partial<Esbuild.TransformFailure>).errors ?? [];
    if (!first) throw new LoadError(`esbuild could not run: ${firstLineOf(error)}. ${REMEDY}`, file);
    if (!first.location) throw new LoadError(`esbuild failed: ${first.text}`, file);
    const { line, column: bytes, lineText } = first.location;
    const column = Buffer.from(lineText).subarray(0, bytes).toString().length + 1;
    throw new LoadError(first.text, file, { line, column });
  }
}
