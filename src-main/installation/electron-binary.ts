import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { installation } from './installation.js';

function evaluate(script: string): string {
  const { stdout } = spawnSync(process.execPath, ['-p', script], {
    cwd: installation.root,
    encoding: 'utf8',
  });
  return stdout.trim().split('\n').at(-1) ?? '';
}

/**
 * Electron's executable, or undefined if it cannot be had. Its package downloads it on first use,
 * noisily, so a child process does the asking.
 */
export function electronExecutable(onDownload?: () => void): string | undefined {
  if (
    onDownload &&
    !process.env.ELECTRON_OVERRIDE_DIST_PATH &&
    !evaluate("require.resolve('electron/path.txt')")
  )
    onDownload();
  const executable = evaluate("require('electron')");
  return existsSync(executable) ? executable : undefined;
}

/** Chromium refuses to run as root with its sandbox on. */
export function electronFlags(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}
