// The workspace that a command names, and the host that has it open.
import { busUnavailable } from '../../protocol/errors.js';
import { connect, type Client } from '../../sdk/client.js';
import { findBus } from '../../sdk/transport/find-bus.js';
import { workspaceRoot } from '../../workspace/root.js';
import { checkingUsage } from '../output/terminal.js';
import type { CommonOptions } from './options.js';

export function rootOf({ workspace }: CommonOptions): string {
  return checkingUsage(() => workspaceRoot(workspace));
}

/** A host that was killed leaves its address behind. */
function hasLiveHost(folder: string): boolean {
  const pid = findBus(folder)?.pid;
  try {
    return typeof pid === 'number' && process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function openElsewhere(): Promise<string | undefined> {
  const { UserData } = await import('../../installation/user-data.js');
  return new UserData().recent.find(hasLiveHost);
}

export async function connectToHost(options: CommonOptions): Promise<Client> {
  const workspace = rootOf(options);
  const elsewhere = findBus(workspace) ? undefined : await openElsewhere();
  if (elsewhere !== undefined)
    throw busUnavailable(
      `No Storyscope has ${workspace} open. One has ${elsewhere}: name that with --workspace.`,
    );
  return connect({ workspace });
}

export async function withClient(
  options: CommonOptions,
  work: (client: Client) => Promise<void>,
): Promise<void> {
  const client = await connectToHost(options);
  try {
    await work(client);
  } finally {
    await client.close();
  }
}
