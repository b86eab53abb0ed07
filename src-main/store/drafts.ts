import type { Database } from './database.js';

export interface Draft {
  text: string;
  /** The hash of the file when the editing began. */
  base: string | null;
}

/** The editor's unsaved text, kept so that it survives a closed window or a crash. */
export class FileDrafts {
  constructor(private readonly database: Database) {}

  files(): string[] {
    return this.database
      .all<{ file: string }>('SELECT file FROM drafts ORDER BY file')
      .map(({ file }) => file);
  }

  get(file: string): Draft | null {
    const row = this.database.get<Draft>('SELECT text, base FROM drafts WHERE file = ?', file);
    return row ? { text: JSON.parse(row.text) as string, base: row.base } : null;
  }

  keep(file: string, { text, base }: Draft): void {
    this.database.write(
      'INSERT OR REPLACE INTO drafts (file, text, base) VALUES (?, ?, ?)',
      file,
      JSON.stringify(text),
      base,
    );
  }

  drop(file: string): void {
    this.database.write('DELETE FROM drafts WHERE file = ?', file);
  }
}
