import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchHost } from 'storyscope/playwright';
import { here, interleave, medians, row, scratch, workspaceOf } from './harness.js';
import { intentFor } from './parts/load.js';

const CLI = here('../../out/main/cli.cjs');
// With extra certificates to read, every Node starts several times slower, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function timed(args, expected) {
  return () => {
    const started = performance.now();
    const printed = execFileSync(process.execPath, args, { env, encoding: 'utf8' });
    const ms = performance.now() - started;
    if (!expected.test(printed)) throw new Error(`${args.join(' ')} printed ${printed}`);
    return ms;
  };
}

export async function commands() {
  const host = await launchHost(workspaceOf(1));
  const intent = intentFor({ n: 7 });
  await host.client.addModule('bench', 'handler', intent);
  writeFileSync(join(scratch, 'empty.cjs'), '');
  const { url } = JSON.parse(readFileSync(join(host.workspace, '.storyscope/bus.json'), 'utf8'));
  const time = medians(
    await interleave(41, {
      empty: timed([join(scratch, 'empty.cjs')], /^$/),
      socket: timed([here('parts/bare-socket.cjs'), url], / 101 /),
      version: timed([CLI, '--version'], /^\d/),
      add: timed(
        [CLI, 'add', 'bench', 'handler', '-w', host.workspace, '-i', JSON.stringify(intent)],
        /"n": 7/,
      ),
    }),
  );
  await host.close();
  return [
    row('`storyscope --version`, to an empty Node script', [time.version, time.empty], 'ms', { atMost: 1.6 }),
    row('`storyscope add`, to an empty Node script', [time.add, time.empty], 'ms', { atMost: 2.5 }),
    row('A script that only opens a socket to the host, to an empty one', [time.socket, time.empty], 'ms'),
  ];
}
