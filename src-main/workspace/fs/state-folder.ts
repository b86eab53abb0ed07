import { accessSync, constants, existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { makeFolder } from '../../disk/make-folder.js';
import { copyTree, findEsbuild, installation } from '../../installation/installation.js';
import { BUS_FILE, type BusAddress } from '../../protocol/bus-file.js';
import { TOKEN_PATTERN } from '../../protocol/values.js';
import { writeFile } from '../../disk/write-file.js';
import { digest, TOOLCHAIN_FILE, type Toolchain } from '../../typescript/shared.js';

const PRIVATE = { mode: 0o600 };

/** Where a host keeps its files: `.storyscope/` in the workspace, unless it is told otherwise. */
export class StateFolder {
  readonly database: string;
  readonly launches: string;
  readonly lock: string;
  /** The data folder of the console's profile, and the folder that holds those of the others. */
  readonly data: string;
  readonly profiles: string;
  readonly passwords: string;
  /** Where the host's browser keeps its files while it runs. */
  readonly browser: string;
  /** The Python client and the preload are copies, since other programs cannot read a packaged app's archive. */
  readonly python: string;
  readonly nodePreload: string;
  /** The loader keeps its cache in the same folder. */
  readonly typescriptLoader: string;
  private readonly toolchain: string;

  constructor(readonly path: string) {
    this.database = join(path, 'stories.db');
    this.launches = join(path, 'launches');
    this.lock = join(path, 'host.lock');
    this.data = join(path, 'data');
    this.profiles = join(path, 'profiles');
    this.passwords = join(path, 'passwords.json');
    this.browser = join(path, 'browser');
    this.python = join(path, 'python');
    this.nodePreload = join(path, 'preload.cjs');
    this.typescriptLoader = join(path, 'typescript', 'loader.cjs');
    this.toolchain = join(path, 'typescript', TOOLCHAIN_FILE);
  }

  /** Whether the files that `supply` writes are there. */
  get isSupplied(): boolean {
    return [
      join(this.path, '.gitignore'),
      join(this.python, 'storyscope.py'),
      this.nodePreload,
      this.typescriptLoader,
      this.toolchain,
    ].every(existsSync);
  }

  get isAdvertised(): boolean {
    return existsSync(join(this.path, BUS_FILE));
  }

  create(): void {
    makeFolder(this.path, 0o700);
    accessSync(this.path, constants.W_OK);
  }

  /** Writes what modules need in order to start. */
  supply(): void {
    this.create();
    const ignore = join(this.path, '.gitignore');
    if (!existsSync(ignore)) writeFile(ignore, '*\n');
    copyTree(join(installation.resources, 'python'), this.python, (name) => !name.endsWith('.py'));
    copyTree(join(installation.sdk, 'preload.cjs'), this.nodePreload);
    this.supplyTypeScript();
  }

  private supplyTypeScript(): void {
    const loader = readFileSync(join(installation.sdk, 'typescript.cjs'), 'utf8');
    const esbuild = findEsbuild();
    const esbuildManifest = readFileSync(join(esbuild, '..', '..', 'package.json'), 'utf8');
    const toolchain: Toolchain = { esbuild, version: digest(loader, esbuildManifest) };
    makeFolder(dirname(this.typescriptLoader));
    writeFile(this.typescriptLoader, loader, { isCopy: true });
    writeFile(this.toolchain, JSON.stringify(toolchain), { isCopy: true });
  }

  /** The token is kept between runs, so that an open browser console can reconnect after a restart. */
  token(create: () => string): string {
    const file = join(this.path, 'token');
    const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
    if (new RegExp(`^${TOKEN_PATTERN}$`).test(kept)) return kept;
    const token = create();
    this.keepToken(token);
    return token;
  }

  keepToken(token: string): void {
    writeFile(join(this.path, 'token'), `${token}\n`, PRIVATE);
  }

  /** Part of the origins of the console's pages. It is empty until their storage is first reset. */
  get pagesKey(): string {
    const file = join(this.path, 'pages-key');
    return existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  }

  set pagesKey(key: string) {
    writeFile(join(this.path, 'pages-key'), `${key}\n`);
  }

  advertise(address: BusAddress): void {
    writeFile(
      join(this.path, BUS_FILE),
      `${JSON.stringify({ version: 1, ...address, pid: process.pid }, null, 2)}\n`,
      PRIVATE,
    );
  }

  withdraw(): void {
    rmSync(join(this.path, BUS_FILE), { force: true });
  }
}
