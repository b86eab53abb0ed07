// A text is entered at once, which would also work in some fields in which a person cannot type.
import { readAsIs } from '../reading/read-page';
import { textIn } from '../reading/roles';

/** Watches one action. The function that it returns ends that, and says what would have stopped a person. */
export function watchTyping(
  field: Element,
  text: string,
  label: string | undefined,
): () => string | undefined {
  const watching = new AbortController();
  const { signal } = watching;
  const before = textIn(field);
  let obstacle: string | undefined;

  function afterKey({ defaultPrevented, key }: KeyboardEvent): void {
    if (defaultPrevented && /^[\p{L}\p{N}]$/u.test(key) && text.endsWith(key) && textIn(field) === before)
      obstacle = 'ignores keys, since the page cancels them';
  }

  // Frameworks have drawn by the time that the event reaches the window, and no module has answered yet.
  function afterInput(): void {
    if (text.length < 2 || field.isConnected || document.activeElement !== document.body) return;
    if (readAsIs().controls.some((control) => control.kind === 'input' && control.label === label))
      obstacle = 'is drawn anew at each key and loses the focus, so it takes only one character';
  }

  addEventListener('keydown', afterKey, { signal });
  addEventListener('input', afterInput, { signal });
  return () => {
    watching.abort();
    return obstacle;
  };
}
