import { basename, dirname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import { writePieces } from '../disk/write-file.js';
import type { SaveOutcome } from '../protocol/desktop.js';
import { reasonOf } from '../workspace/fs/paths.js';

/** Saves a window's files. A download would destroy the file that it replaces before it knew that the new one fits. */
export class SaveDialog {
  private folder: string | undefined;

  constructor(private readonly window: BrowserWindow) {}

  async save(name: string, parts: string[]): Promise<SaveOutcome> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder ?? app.getPath('downloads'), basename(name)),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return { saved: false };
    this.folder = dirname(filePath);
    try {
      await writePieces(filePath, parts);
      return { saved: true };
    } catch (error) {
      return { error: `${filePath} was not saved: ${reasonOf(error)}.` };
    }
  }
}
