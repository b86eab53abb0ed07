import { messageOf } from '../../protocol/errors.js';
import { declare, filesWithErrors } from '../../workspace/catalog/declarations-file.js';
import type { Workspace } from '../../workspace/workspace.js';

/** Keeps a workspace's declarations current, if it has any. While files have errors, the last good ones stay. */
export function keepDeclarationsCurrent(workspace: Workspace, warn: (message: string) => void): void {
  let lastFailure: string | undefined;
  const update = (): void => {
    const { catalog, declarations } = workspace;
    try {
      const found = declarations.read();
      if (found.state !== 'ours' || filesWithErrors(catalog).length > 0) return;
      const { text } = declare(catalog);
      if (text !== found.text) declarations.write(text);
      lastFailure = undefined;
    } catch (error) {
      if (messageOf(error) !== lastFailure) warn(messageOf(error));
      lastFailure = messageOf(error);
    }
  };
  workspace.changed.subscribe(update);
  workspace.declarationsTouched.subscribe(update);
  update();
}
