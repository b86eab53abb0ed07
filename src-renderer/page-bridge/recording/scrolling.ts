// Records where a person scrolls to. A page that scrolls by itself does so again in a replay.
import { onStir, ownTimeout } from '../activity';
import { namingOf } from '../reading/naming';
import { readAsIs } from '../reading/read-page';
import type { GestureLog, OpenGesture } from './gesture-log';

/** Scrolling is sent once it has paused for this long. */
const PAUSE_MS = 200;
/** Scrolling this soon after a wheel is the person's, and this soon after anything else the page's own. */
const SEQUEL_MS = 400;

export function recordScrolling(log: GestureLog, isPointerDown: () => boolean): void {
  let lastWheel = -Infinity;
  let lastOther = performance.now();
  let pause: number | undefined;

  function begin(element: Element): OpenGesture | undefined {
    if (element === document.scrollingElement) return { gesture: { action: 'scroll' }, node: element };
    const content = readAsIs();
    const found = content.controls.find(({ kind, node }) => kind === 'area' && node === element);
    return (
      found && { gesture: { action: 'scroll', control: namingOf(found, 'scroll', content) }, node: element }
    );
  }

  function scrolled({ target }: Event): void {
    const element = target instanceof Element ? target : document.scrollingElement;
    if (!element) return;
    const now = performance.now();
    if (log.open?.gesture.action !== 'scroll' || log.open.node !== element) {
      const isDragged = isPointerDown() && !log.open;
      if (now - lastWheel > SEQUEL_MS && now - lastOther < SEQUEL_MS && !isDragged) {
        lastOther = now;
        return;
      }
      log.close();
      log.open = begin(element);
    }
    const { open } = log;
    if (!open) return;
    open.gesture.at = { x: Math.round(element.scrollLeft), y: Math.round(element.scrollTop) };
    clearTimeout(pause);
    pause = ownTimeout(() => log.open === open && log.close(), PAUSE_MS);
  }

  function turned(): void {
    lastWheel = performance.now();
  }

  onStir((cause) => {
    if (cause !== undefined && cause !== 'hover' && cause !== 'scroll') lastOther = performance.now();
  });
  for (const type of ['wheel', 'touchmove']) addEventListener(type, turned, { capture: true, passive: true });
  addEventListener('scroll', scrolled, true);
}
