// Finds the processes that earlier launches left. A pid alone proves nothing, since it may be another's by now.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import type { Platform } from '../common/platform.js';

export const MARK_VARIABLE = 'STORYSCOPE_LAUNCH';
const MARK = new RegExp(`(?:^|[\\0 ])${MARK_VARIABLE}=(\\w+)`);
const LISTING_MS = 15_000;

export interface Launch {
  mark: string;
  pid?: number;
  /** The pid was this launch's from `began` until `seenAlive` at least. Both are as `Date.now` gives them. */
  began?: number;
  seenAlive?: number;
}

/** The process groups to end, or on Windows the roots of the trees. */
export function findLeftovers(launches: Launch[], { processListing }: Platform): number[] {
  if (launches.length === 0) return [];
  if (processListing === 'powershell') return byParent(launches);
  const pids = new Map(launches.map(({ mark, pid }) => [mark, pid]));
  // What left its module's group is no longer ours, as on any stop. A launch cut short has no group noted.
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
        // It has ended, or is another user's.
        return [];
      }
    });
}

const LIST_ON_WINDOWS =
  'Get-CimInstance Win32_Process | Where-Object CreationDate | ForEach-Object { ' +
  "($_.ProcessId, $_.ParentProcessId, ([DateTimeOffset]$_.CreationDate).ToUnixTimeMilliseconds()) -join ' ' }";

/**
 * Windows ends a host's children with it, but not theirs, and shows no other process's environment. It does remember
 * each one's parent and birth, and what was born to a pid while that pid was ours is ours.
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
