// Which files are manifests, and what their modules are called. Paths here use forward slashes.

export const SETTINGS_FILE = 'storyscope.json';
export const TEMPLATE_FILES = [
  'action_template',
  'action_template.json',
  'verb_template',
  'verb_template.json',
];

export const TYPES_FILES = ['entity_type', 'entity_type.json'];

const URL_PREFIX = 'fuchsia-pkg://fuchsia.com/';
const MANIFEST = /(?:\.cmx|(?:^|\/)meta\/module(?:\.json)?|(?:^|[/_.])manifest\.json)$/i;
const TEMPLATE = /(?:^|\/)meta\/(?:action|verb)_template(?:\.json)?$/i;
const TYPES = /(?:^|\/)meta\/entity_type(?:\.json)?$/i;

export function isTypesPath(path: string): boolean {
  return TYPES.test(path);
}

export function isManifestPath(path: string): boolean {
  return MANIFEST.test(path);
}

export function isTemplatePath(path: string): boolean {
  return TEMPLATE.test(path);
}

/** Whether the scan of a workspace skips a file or folder of this name. */
export function isHiddenName(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules';
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

/** The parent of `meta/`, or else the file's own folder. */
export function packageRoot(path: string): string {
  const folder = parentOf(path);
  return baseName(folder).toLowerCase() === 'meta' ? parentOf(folder) : folder;
}

/** The package's name is that of its folder, unless `packageName` is given. */
export function moduleUrl(path: string, packageName?: string): string {
  const root = packageRoot(path);
  return `${URL_PREFIX}${packageName ?? baseName(root)}#${path.slice(root.length + 1)}`;
}

/** A module's short names, best first. They are normalized, because macOS may store "é" as two code points. */
export function shortNames(url: string): string[] {
  const rest = url.slice(URL_PREFIX.length).normalize();
  const inMeta = rest.toLowerCase().lastIndexOf('#meta/');
  const split = inMeta >= 0 ? inMeta : rest.lastIndexOf('#');
  const packageName = rest.slice(0, split);
  const file = baseName(rest.slice(split + 1));
  const stem = file.replace(/(?:\.cmx|[._]?manifest\.json|^module(?:\.json)?)$/i, '');
  return [...new Set([packageName, stem || packageName, file, rest, URL_PREFIX + packageName])];
}
