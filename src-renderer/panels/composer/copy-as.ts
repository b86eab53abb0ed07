import { shellWord } from '@common/shell';
import type { InstancePath, Intent, SurfaceRelation } from '@protocol';

export interface Send {
  story: string;
  name: string;
  as: InstancePath;
  intent: Intent;
  surface?: SurfaceRelation;
}

export function asCliCommand(
  { story, name, intent, surface }: Send,
  workspace: string,
  senderLane: string,
): string {
  const options = [
    `--workspace=${shellWord(workspace)}`,
    ...(senderLane ? [`--as=${shellWord(senderLane)}`] : []),
    ...(surface ? [`--surface=${shellWord(JSON.stringify(surface))}`] : []),
    `--intent=${shellWord(JSON.stringify(intent))}`,
  ];
  const optionLike = story.startsWith('-') || name.startsWith('-');
  const words = [story, name].map(shellWord);
  return ['storyscope', 'add', ...(optionLike ? [...options, '--', ...words] : [...words, ...options])].join(
    ' ',
  );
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
