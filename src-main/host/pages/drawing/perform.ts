// Does in a page what a person would, with the browser's own input events.
import { quote } from '../../../common/text/words.js';
import { invalidCommand } from '../../../protocol/errors.js';
import type { Aim } from '../../../protocol/page-driver.js';
import { gesture, type Gesture, type PageAction } from '../../../protocol/schemas/pages.js';
import { keystrokeOf, keystrokeOfCharacter, modifiersOf, type Keystroke } from './keys.js';
import type { PageTab } from './page-tab.js';

type ClearAim = Exclude<Aim, { obstacle: string }>;

async function aimAt(page: PageTab, action: PageAction): Promise<ClearAim> {
  const aim = await page.call('aim', action);
  if (aim && !('obstacle' in aim)) return aim;
  throw invalidCommand(`The control ${aim?.obstacle ?? 'is gone'}.`);
}

async function moveTo(page: PageTab, { x, y }: ClearAim): Promise<void> {
  await page.send('Input.dispatchMouseEvent', { type: 'mouseMoved', x, y });
}

/** What the pointer brings up may move the control, so it aims again once it is there. */
async function pointAt(page: PageTab, action: PageAction, first: ClearAim): Promise<ClearAim> {
  await moveTo(page, first);
  await page.call('rest');
  const aim = await aimAt(page, action);
  if (aim.x !== first.x || aim.y !== first.y) await moveTo(page, aim);
  return aim;
}

async function click(page: PageTab, { x, y }: ClearAim, action: Partial<PageAction> = {}): Promise<void> {
  const { button = 'left', double, hold } = action;
  for (const clickCount of double ? [1, 2] : [1]) {
    const event = { x, y, button, clickCount, modifiers: modifiersOf(hold) } as const;
    await page.send('Input.dispatchMouseEvent', { ...event, type: 'mousePressed' });
    await page.send('Input.dispatchMouseEvent', { ...event, type: 'mouseReleased' });
  }
}

async function press(page: PageTab, stroke: Keystroke): Promise<void> {
  await page.send('Input.dispatchKeyEvent', { ...stroke, type: stroke.text ? 'keyDown' : 'rawKeyDown' });
  await page.send('Input.dispatchKeyEvent', { ...stroke, type: 'keyUp', text: undefined });
}

/** The text arrives at once, as a paste does, but within one key's events, for pages that listen to those. */
async function insert(page: PageTab, text: string): Promise<void> {
  const stroke = { ...keystrokeOfCharacter([...text.trimEnd()].at(-1) ?? ' '), text: undefined };
  await page.send('Input.dispatchKeyEvent', { ...stroke, type: 'rawKeyDown' });
  await page.send('Input.insertText', { text });
  await page.send('Input.dispatchKeyEvent', { ...stroke, type: 'keyUp' });
}

async function type(page: PageTab, action: PageAction, afterKey: () => Promise<unknown>): Promise<void> {
  const left = await page.call('focus', action);
  if (typeof left !== 'string') return;
  if (left === '') return press(page, keystrokeOf('Backspace'));
  if (!action.keyByKey) return insert(page, left);
  for (const character of left) {
    await afterKey();
    await (character === '\n' ? insert(page, character) : press(page, keystrokeOfCharacter(character)));
  }
}

interface Performance {
  /** Is called just before the input that the page will act on. */
  announce(gesture: Gesture): void;
  /** Resolves once the module has answered what the keys so far have made the page tap. */
  afterKey(): Promise<unknown>;
}

export async function perform(
  page: PageTab,
  action: PageAction,
  { announce, afterKey }: Performance,
): Promise<void> {
  // A wrong name of a key fails before anything is done.
  const stroke = action.action === 'press' ? keystrokeOf(action.text ?? '') : undefined;
  modifiersOf(action.hold);
  let aim = await aimAt(page, action);
  const clicks =
    aim.by === 'pointer' && (action.action === 'tap' || (action.action === 'type' && !aim.hasFocus));
  if (clicks) aim = await pointAt(page, action, aim);
  announce(
    gesture.parse({ ...action, control: aim.naming, isPassword: (aim.isPassword && !stroke) || undefined }),
  );
  await page.call('begin', action);
  if (clicks) await click(page, aim, action);
  if (stroke) {
    await page.call('focus', action);
    await press(page, stroke);
  } else if (action.action === 'hover') await moveTo(page, aim);
  else if (aim.by === 'set') await page.call('set', action);
  else if (action.action === 'type') await type(page, action, afterKey);
  const obstacle = await page.call('end');
  if (obstacle) throw invalidCommand(`The field ${quote(aim.naming?.label ?? '')} ${obstacle}.`);
}
