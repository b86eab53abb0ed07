// Records clicks, and the hover that a click needed.
import type { Gesture } from '@protocol';
import { isPersons, setUnrepeatable } from '../prompts';
import type { Found, PageContent } from '../reading/content';
import { pointerTrail, revealed } from '../reading/hover';
import { controlFor, firstWithin, namingOf } from '../reading/naming';
import { readAsIs, readUnhovered } from '../reading/read-page';
import { isDropdown, isSetDirectly } from '../reading/roles';
import { ancestorsOf, boxOf, holds } from '../reading/tree';
import type { GestureLog, OpenGesture } from './gesture-log';
import { heldKeysOf } from './keyboard';

/** A pointer that moves further while it is down is dragging. */
const CLICK_DISTANCE = 6;
/** A click this soon after the pointer or a key is the browser's own sequel to that. */
const SEQUEL_MS = 500;
/** What these do depends on where exactly they are hit, or on the system's own dialog. */
const UNREPEATABLE = 'canvas, video, [type=file]';

function gestureOn(
  action: Gesture['action'],
  found: Found | undefined,
  content: PageContent,
  at: Gesture['at'],
): OpenGesture {
  return {
    node: found?.node,
    gesture: found ? { action, control: namingOf(found, action, content) } : { action, at },
  };
}

function hoverOn(trigger: Element, content: PageContent): OpenGesture {
  const found = controlFor(trigger, content) ?? firstWithin(trigger, content, ['text', 'button', 'input']);
  const { x, y, width, height } = boxOf(trigger);
  return gestureOn('hover', found, content, { x: Math.round(x + width / 2), y: Math.round(y + height / 2) });
}

/** The hovers without which a control would not be there: one for each level of a menu. */
function hoversFor(control: Found, now: PageContent): OpenGesture[] {
  const unhovered = readUnhovered();
  const nodes = new Set<Node>(unhovered.controls.map(({ node }) => node));
  const hovers: OpenGesture[] = [];
  let wanted: Node | undefined = control.node;
  while (wanted && !nodes.has(wanted) && hovers.length < 3) {
    const node: Node = wanted;
    const ancestors = [...ancestorsOf(node)];
    const isBeside = (element: Element): boolean => !holds(node, element) && !holds(element, node);
    const near = ancestors.find((one) => [...nodes].some((other) => holds(one, other)));
    // The trigger of an inner menu is in that menu's own parent.
    const passed = pointerTrail.filter((one) => one.isConnected && isBeside(one) && near && holds(near, one));
    const trigger =
      [node, ...ancestors].map((one) => revealed.get(one)).find(Boolean) ??
      passed
        .filter((one) => one.parentElement?.matches(':hover') && !holds(node.parentElement ?? node, one))
        .at(-1) ??
      passed.find((one) => nodes.has(controlFor(one, now)?.node ?? one));
    const fallback = near && firstWithin(near, unhovered, ['text', 'button', 'input']);
    const hover = trigger
      ? hoverOn(trigger, now)
      : fallback &&
        gestureOn(
          'hover',
          now.controls.find((one) => one.node === fallback.node),
          now,
          undefined,
        );
    if (!hover || hover.node === node || !(hover.node ?? hover.gesture.at)) break;
    // It is named as the page will be before the hover.
    const before = unhovered.controls.find((one) => one.node === hover.node);
    hovers.unshift(before ? gestureOn('hover', before, unhovered, undefined) : hover);
    wanted = hover.node;
  }
  return hovers;
}

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, element: Element): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = element;
  const isRoot = element === document.documentElement;
  const x = isRoot ? offsetX - scrollX : offsetX;
  const y = isRoot ? offsetY - scrollY : offsetY;
  return (
    clientWidth > 0 &&
    ((scrollHeight > clientHeight && x >= clientWidth) || (scrollWidth > clientWidth && y >= clientHeight))
  );
}

export class PointerRecorder {
  isDown = false;
  /** What a page shows in the middle of a drag is not reported. */
  isDragging = false;
  private press: { open: OpenGesture | undefined; x: number; y: number; hasMoved: boolean } | undefined;
  private lastInput = -Infinity;

  constructor(private readonly log: GestureLog) {
    const listen = <Type extends keyof WindowEventMap>(
      type: Type,
      act: (event: WindowEventMap[Type]) => void,
    ): void => addEventListener(type, (event) => isPersons(event) && act(event), true);
    listen('pointerdown', (event) => this.begin(event));
    listen('mousedown', (event) => this.countClicks(event));
    listen('pointermove', (event) => this.move(event));
    listen('pointerup', (event) => this.end(event));
    listen('pointercancel', () => this.abandon());
    for (const type of ['dragover', 'drop'] as const) listen(type, () => setUnrepeatable(true));
    listen('dragend', () => {
      this.isDragging = false;
    });
    listen('drag', () => {
      this.isDragging = true;
    });
    for (const type of ['pointerup', 'keydown', 'keyup'] as const)
      listen(type, () => {
        this.lastInput = performance.now();
      });
    // Assistive tools and tests click with no pointer.
    listen('click', (event) => {
      if (performance.now() - this.lastInput < SEQUEL_MS) return;
      this.begin(event);
      this.end(event);
      this.lastInput = performance.now();
    });
  }

  /** For a page that taps because the pointer has entered something. */
  addHover(): void {
    const trigger = pointerTrail.at(-1);
    if (trigger && !this.isDown) this.log.add(hoverOn(trigger, readAsIs()));
  }

  private begin(event: MouseEvent): void {
    const [element] = event.composedPath();
    const { clientX: x, clientY: y } = event;
    if (this.press?.open === this.log.open && this.log.open) this.log.cancel();
    this.isDragging = false;
    this.log.prepare();
    this.isDown = true;
    this.press = { open: undefined, x, y, hasMoved: false };
    if (!(element instanceof Element) || isOnScrollbar(event, element)) return;
    const content = readAsIs();
    const found = controlFor(element, content);
    const target = found && found.kind !== 'text' && found.node instanceof Element ? found.node : element;
    // The value that these get is recorded instead.
    if (isDropdown(target) || isSetDirectly(target)) return;
    if (target.closest(UNREPEATABLE) || event.button === 1) return setUnrepeatable(true);
    const { last } = this.log;
    const hovers = found && last?.node !== found.node ? hoversFor(found, content) : [];
    for (const hover of hovers) this.log.add(hover);
    const open = gestureOn('tap', found, content, { x: Math.round(x), y: Math.round(y) });
    if (found && target.role === 'slider') {
      const box = boxOf(target);
      open.gesture.at = { x: Math.round(x - box.x), y: Math.round(y - box.y) };
    }
    Object.assign(open.gesture, {
      hold: heldKeysOf(event).join('+') || undefined,
      button: event.button === 2 ? 'right' : undefined,
    });
    this.press.open = open;
    this.log.open = open;
  }

  private countClicks({ detail }: MouseEvent): void {
    const { open, last } = this.log;
    const isSame = open?.node ? open.node === last?.node : last?.node === undefined;
    if (open && detail === 2 && last?.gesture.action === 'tap' && isSame) open.gesture.double = true;
  }

  private move({ clientX, clientY, buttons, target }: PointerEvent): void {
    const { press } = this;
    if (buttons === 0) {
      // The button came up outside the frame.
      if (this.isDown) this.abandon();
      this.isDragging = false;
      if (target instanceof Element && target.localName === 'canvas') setUnrepeatable(true);
    } else if (press && Math.hypot(clientX - press.x, clientY - press.y) > CLICK_DISTANCE) {
      press.hasMoved = true;
      this.isDragging = true;
      if (press.open && this.log.open === press.open) this.log.cancel();
      setUnrepeatable(true);
    }
  }

  private end(event: MouseEvent): void {
    const { press } = this;
    const [element] = event.composedPath();
    this.isDown = false;
    this.isDragging = false;
    this.press = undefined;
    if (!press?.open) return;
    const { node } = press.open;
    if (this.log.open === press.open) return this.log.close();
    // A hand that slips on a button still clicks it.
    const isButton = node instanceof Element && node.matches('button, a, summary, [role=button]');
    if (press.hasMoved && isButton && element instanceof Element && holds(node, element))
      this.log.add(press.open);
  }

  private abandon(): void {
    if (this.press?.open && this.log.open === this.press.open) this.log.cancel();
    this.isDown = false;
    this.press = undefined;
  }
}
