export interface MenuItem {
  label: string;
  hint?: string;
  disabled?: boolean;
  /** Draws a rule above it. */
  apart?: boolean;
  run(): unknown;
}
