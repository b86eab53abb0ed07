import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import { failureOf, storageFailed } from '../../protocol/errors.js';
import { RAISE_SIZE_LIMIT, reasonOf } from '../../workspace/fs/paths.js';
import { warn } from '../output/terminal.js';

/** The state folders of hosts that run for one command start with this. */
const RUN_PREFIX = 'storyscope-run-';
const OTHER_FOLDER = 'To use another temporary folder, set TMPDIR, or TEMP on Windows.';

function makeTemporaryFolder(prefix: string): string {
  try {
    return mkdtempSync(join(tmpdir(), prefix));
  } catch (error) {
    throw storageFailed(
      `The temporary folder ${tmpdir()} cannot be used: ${reasonOf(error)}. ${OTHER_FOLDER}`,
    );
  }
}

export async function inTemporaryFolder<T>(
  work: (folder: string) => Promise<T>,
  prefix = 'storyscope-',
): Promise<T> {
  const folder = makeTemporaryFolder(prefix);
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Runs a host on a free port for as long as `work` takes. With a state folder of its own, it disturbs no open console. */
export async function withHost<T>(
  workspace: string,
  stateDir: string | undefined,
  work: (host: Host) => Promise<T>,
): Promise<T> {
  const { Host } = await import('../../host/host.js');
  const host = await Host.start({ workspace, stateDir, port: 0, warn });
  try {
    return await work(host);
  } finally {
    await host.close();
  }
}

/** Runs a host whose stories go when it ends. It first cleans up after such hosts that were killed. */
export async function withTemporaryHost<T>(workspace: string, work: (host: Host) => Promise<T>): Promise<T> {
  const { removeAbandonedHosts } = await import('../../host/lifecycle/abandoned-hosts.js');
  removeAbandonedHosts(join(tmpdir(), RUN_PREFIX));
  const run = (state: string): Promise<T> =>
    withHost(workspace, state, work).catch((error: unknown) => {
      const { status, message } = failureOf(error);
      const isOfFolder = status === 'STORAGE_FAILED' && !message.endsWith(RAISE_SIZE_LIMIT);
      throw isOfFolder ? storageFailed(`${message} ${OTHER_FOLDER}`) : error;
    });
  return inTemporaryFolder(run, RUN_PREFIX);
}
