import { shellWord, type Shell } from '@common/shell';
import type { InstancePath, Intent, SurfaceRelation } from '@protocol';

export interface Send {
  story: string;
  name: string;
  as: InstancePath;
  intent: Intent;
  surface?: SurfaceRelation;
}

/** Windows PowerShell pipes only ASCII. */
function inAscii(json: string): string {
  return json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function asCliCommand(
  { story, name, intent, surface }: Send,
  { root, shell }: { root: string; shell: Shell },
  senderLane: string,
): string {
  const word = (text: string): string => shellWord(text, shell);
  const option = (key: string, value: string): string =>
    shell === 'posix' ? `--${key}=${word(value)}` : word(`--${key}=${value}`);
  const values = Object.entries(surface ? { intent, surface } : { intent }).map(([key, value]) => ({
    key,
    json: JSON.stringify(value),
  }));
  // Windows PowerShell drops the double quotes from a program's arguments, so there the JSON is piped.
  const isPiped = shell === 'powershell';
  const options = [
    option('workspace', root),
    ...(senderLane ? [option('as', senderLane)] : []),
    ...values.map(({ key, json }) => option(key, isPiped ? '-' : json)),
  ];
  const optionLike = story.startsWith('-') || name.startsWith('-');
  const words = [story, name].map(word);
  const rest = optionLike ? [...options, word('--'), ...words] : [...words, ...options];
  const pipe = isPiped ? [values.map(({ json }) => word(inAscii(json))).join(', '), '|'] : [];
  return [...pipe, 'storyscope', 'add', ...rest].join(' ');
}

function literal(value: unknown): string {
  // In an object literal, a plain "__proto__" key would set the prototype instead.
  return JSON.stringify(value, null, 2).replace(/^(\s*)"__proto__":/gm, '$1["__proto__"]:');
}

export function asModuleCall({ name, intent, surface }: Send): string {
  return `await module.addModule(${[name, intent, ...(surface ? [surface] : [])].map(literal).join(', ')});`;
}

export function asClientCall({ story, name, as, intent, surface }: Send): string {
  return as.length === 0 && !surface
    ? `await client.addModule(${literal(story)}, ${literal(name)}, ${literal(intent)});`
    : `await client.call("story.addModule", ${literal({ story, name, as, intent, surface })});`;
}
