const BUTTONS = 'button, [role=menuitem], [role=option]';

/** A button with `data-every-click` is exempt, as a module's own are: a counter's plus must count each click. */
function actsOnce(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest(BUTTONS)?.hasAttribute('data-every-click') === false;
}

/**
 * Makes a double click or a held Enter press a button once. The second click is dropped wherever it lands, since
 * the first may have put another button, or a dialog's backdrop, under the pointer.
 */
export function ignoreRepeatedPresses(): void {
  let beganOnButton = false;

  function drop(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }

  function onMouse(event: MouseEvent): void {
    if (event.detail === 1) beganOnButton = actsOnce(event.target);
    else if (event.detail > 1 && (beganOnButton || actsOnce(event.target))) drop(event);
  }

  // The second `mousedown` would take the focus from where the first click put it.
  for (const type of ['mousedown', 'click', 'auxclick'] as const)
    window.addEventListener(type, onMouse, true);
  window.addEventListener(
    'keydown',
    (event) => event.repeat && event.key === 'Enter' && actsOnce(event.target) && drop(event),
    true,
  );
}
