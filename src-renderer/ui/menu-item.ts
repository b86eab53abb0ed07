import type { InjectionKey } from 'vue';

export interface MenuItem {
  label: string;
  hint?: string;
  disabled?: boolean;
  /** Draws a rule above it. */
  apart?: boolean;
  run(): unknown;
}

/** Runs a chosen item and reports its failure. The app provides it, since a widget knows no store. */
export const RUN_MENU_ITEM: InjectionKey<(item: MenuItem) => unknown> = Symbol('run menu item');
