import type { MenuCommand } from '@protocol';
import type { MenuItem } from '../ui/menu-item';

export interface Command extends MenuItem {
  id?: MenuCommand;
  /** Pressed with Ctrl, or with Command on macOS. */
  key?: string;
}
