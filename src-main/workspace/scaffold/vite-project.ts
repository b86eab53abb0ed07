// Makes a new module's page a Vite project.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { slugOf } from '../../common/text/names.js';
import { writeFile } from '../../disk/write-file.js';
import { copyTree, installation } from '../../installation/installation.js';
import type { Settings } from '../settings/settings.js';

/** The port that the templates have, which is Vite's own. */
const FIRST_PORT = 5173;
const VITE = { vite: '^8.4.4' };

const PACKAGES = {
  vue: { dependencies: { vue: '^3.5.48' }, devDependencies: { '@vitejs/plugin-vue': '^6.1.2', ...VITE } },
  react: {
    dependencies: { react: '^19.3.1', 'react-dom': '^19.3.1' },
    devDependencies: { '@vitejs/plugin-react': '^6.4.0', ...VITE },
  },
};

export type PageFramework = keyof typeof PACKAGES;

/** The first from Vite's own on that no other module's development server has. */
export function freeServerPort({ modules }: Settings): number {
  const taken = Object.values(modules).map(
    ({ pageServer }) => pageServer && Number(new URL(pageServer).port),
  );
  let port = FIRST_PORT;
  while (taken.includes(port)) port++;
  return port;
}

export function replaceInFile(path: string, old: string, text: string): void {
  writeFile(
    path,
    readFileSync(path, 'utf8').replace(old, () => text),
  );
}

/** `folder` has the module, whose `binary` still shows the plain template's page. */
export function writeViteProject(
  folder: string,
  name: string,
  binary: string,
  framework: PageFramework,
  port: number,
): void {
  for (const template of ['shared', framework])
    copyTree(join(installation.resources, 'templates', 'frameworks', template), folder);
  replaceInFile(join(folder, 'vite.config.js'), String(FIRST_PORT), String(port));
  replaceInFile(join(folder, binary), 'ui/index.html', 'dist/index.html');
  const project = {
    name: slugOf(name.toLowerCase().replace(/[^a-z\d]/g, ' ')) || 'page',
    private: true,
    type: 'module',
    scripts: { dev: 'vite', build: 'vite build' },
    ...PACKAGES[framework],
  };
  writeFile(join(folder, 'package.json'), `${JSON.stringify(project, null, 2)}\n`);
  writeFile(join(folder, '.gitignore'), 'dist\nnode_modules\n');
}
