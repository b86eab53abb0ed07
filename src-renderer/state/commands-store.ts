import type { MenuCommand } from '@protocol';
import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Action } from './actions-store';

/** An action as a menu or the palette offers it. Without an id, it is known by its label. */
export interface Command extends Omit<Action, 'id'> {
  id?: Action['id'];
  label: string;
  hint?: string;
  disabled?: boolean;
  /** Pressed with Ctrl, or with Command on macOS. */
  key?: string;
  /** The menu that lists it. */
  menu?: 'story' | 'scenario';
  /** A menu draws a rule above it. */
  apart?: boolean;
}

export type StoryCommandName =
  'stop-story' | 'resume-story' | 'record' | 'open-trace' | 'free-space' | 'show-agents' | 'reset-profile';
export type ScenarioCommandName = 'run-scenario' | 'run-suite' | 'run-failed' | 'undo' | 'redo' | 'wildcards';

/** The commands that are asked for by name. The table has others, which only menus and the palette list. */
export type CommandName =
  | MenuCommand
  | StoryCommandName
  | ScenarioCommandName
  | 'new-scenario'
  | 'tour'
  | 'compose'
  | 'send'
  | 'breakpoints'
  | 'stub-unrunnable'
  | 'secrets'
  | 'settings'
  | 'open-folder'
  | 'open-example';

export type CommandTable<Name extends CommandName = CommandName> = Record<Name, Command> &
  Record<string, Command>;

/** Gives every panel the table of commands. The shell defines the table, since it alone knows all the panels. */
export const useCommands = defineStore('commands', () => {
  const source = shallowRef<() => CommandTable>();
  const table = computed(() => {
    if (!source.value) throw new Error('The shell has not defined the commands yet.');
    return source.value();
  });
  const all = computed(() => Object.entries(table.value).map(([id, command]) => ({ id, ...command })));

  return {
    source,
    all,
    get: (name: CommandName) => ({ id: name, ...table.value[name] }),
    inMenu: (name: Command['menu']) => all.value.filter(({ menu }) => menu === name),
  };
});
