// `node --require loader.cjs main.ts` runs TypeScript, on any Node from 18 and with no loader hooks.
import { existsSync, realpathSync, writeSync } from 'node:fs';
import Module from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isMainThread } from 'node:worker_threads';
import { entry } from './entry.js';
import { asLoadError } from './late-errors.js';
import { link } from './linker.js';
import { LoadError } from './load-error.js';
import { hookRequire, runCommonJs } from './require-hook.js';
import { TYPESCRIPT_FILE } from './shared.js';

const runMain = Module.runMain.bind(Module);

function report({ stack }: LoadError): void {
  writeSync(2, `${stack}\n`);
}

function linkEntry(file: string): string {
  try {
    try {
      return fileURLToPath(link({ url: pathToFileURL(file), source: file }));
    } finally {
      entry.publishInputs();
    }
  } catch (error) {
    if (!(error instanceof LoadError) || !isMainThread) throw error;
    report(error);
    return process.exit(1);
  }
}

process.setSourceMapsEnabled(true);
hookRequire();

process.on('uncaughtExceptionMonitor', (error) => {
  const placed = asLoadError(error);
  if (placed) report(placed);
});

// This makes the user's code Node's main module, so that a debug launch pauses there.
Module.runMain = (main = process.argv[1]) => {
  if (main === undefined || !TYPESCRIPT_FILE.test(String(main)) || !existsSync(main)) return runMain(main);
  const file = realpathSync(resolve(main));
  entry.file = file;
  const linked = linkEntry(file);
  return linked.endsWith('.cjs') ? runCommonJs(file) : runMain(linked);
};
