let gestures = 0;

for (const type of ['pointerdown', 'keydown', 'input'])
  window.addEventListener(type, ({ target }) => target !== document.body && gestures++, true);

/** Gives a function that tells whether the user has clicked or typed anywhere since this call. */
export function noticeGestures(): () => boolean {
  const before = gestures;
  return () => gestures !== before;
}
