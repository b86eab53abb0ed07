// Finds the processes that a killed host left running. A pid is not enough, because the system reuses pids.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import type { Platform } from '../common/platform.js';

export const MARK_VARIABLE = 'STORYSCOPE_LAUNCH';
const MARK = new RegExp(`(?:^|[\\0 ])${MARK_VARIABLE}=(\\w+)`);
const LISTING_MS = 15_000;

export interface Launch {
  mark: string;
  pid?: number;
  /** The pid belonged to this launch at least from `began` until `seenAlive`. Both are `Date.now()` values. */
  began?: number;
  seenAlive?: number;
}

/** The process groups to end, or on Windows the roots of the trees. */
export function findOrphans(launches: Launch[], { processListing }: Platform): number[] {
  if (launches.length === 0) return [];
  if (processListing === 'powershell') return byParent(launches);
  const pids = new Map(launches.map(({ mark, pid }) => [mark, pid]));
  // As in a normal stop, a process that left its module's group is spared. If no pid was noted, any group matches.
  return (processListing === 'ps' ? fromPs() : fromProc())
    .filter(({ group, mark = '' }) => pids.has(mark) && group === (pids.get(mark) ?? group) && group > 1)
    .map(({ group }) => group);
}

function linesOf(program: string, args: string[]): string[] {
  const options = { encoding: 'utf8', maxBuffer: 2 ** 28, timeout: LISTING_MS, windowsHide: true } as const;
  const { stdout, error } = spawnSync(program, args, options);
  return error ? [] : stdout.split('\n');
}

interface MarkedProcess {
  group: number;
  mark: string | undefined;
}

function fromPs(): MarkedProcess[] {
  return linesOf('ps', ['-xEww', '-o', 'pgid=,command=']).map((line) => ({
    group: parseInt(line, 10),
    mark: MARK.exec(line)?.[1],
  }));
}

function fromProc(): MarkedProcess[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const [, , group] = readFileSync(`/proc/${pid}/stat`, 'latin1')
          .replace(/^.*\) /s, '')
          .split(' ');
        return [
          { group: Number(group), mark: MARK.exec(readFileSync(`/proc/${pid}/environ`, 'latin1'))?.[1] },
        ];
      } catch {
        // The process has ended, or belongs to another user.
        return [];
      }
    });
}

const LIST_ON_WINDOWS =
  'Get-CimInstance Win32_Process | Where-Object CreationDate | ForEach-Object { ' +
  "($_.ProcessId, $_.ParentProcessId, ([DateTimeOffset]$_.CreationDate).ToUnixTimeMilliseconds()) -join ' ' }";

/**
 * Windows ends a host's children with the host, but not its grandchildren, and hides their environment. It
 * does record each process's parent and start time, so we look for children started while the parent's pid
 * was ours.
 */
function byParent(launches: Launch[]): number[] {
  const args = ['-NoProfile', '-NonInteractive', '-Command', LIST_ON_WINDOWS];
  return linesOf('powershell.exe', args).flatMap((line) => {
    const [child = NaN, parent = NaN, born = NaN] = line.trim().split(' ').map(Number);
    const isOurs = ({ pid, began = NaN, seenAlive = NaN }: Launch): boolean =>
      pid === parent && began <= born && born <= seenAlive;
    return launches.some(isOurs) ? [child] : [];
  });
}
