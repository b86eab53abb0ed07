// For a page in the host's browser: what the host calls to read it and to act in it.
import { quote } from '@common/text/words';
import type { Aim, DialogAnswer, PageAction, PageDriver, PageWork, ReadOptions } from '@protocol';
import { enter, onStir, ownTimeout, rest, workInHand } from '../activity';
import type { PageState } from '../page-state';
import { noteInput } from '../prompts';
import type { DoubtedText } from '../reading/content';
import { namingOf } from '../reading/naming';
import { readAsIs, readUnhovered } from '../reading/read-page';
import { isDisabled, isDropdown, isPassword, isSetDirectly } from '../reading/roles';
import { toReading } from '../reading/to-reading';
import { boxOf, focusedElement, holds } from '../reading/tree';
import { aimAt } from './aim';
import { choose, optionOf, scrollTo, selectForTyping, setValue } from './edit';
import { Handles } from './handles';
import { hideTexts, isInSight, judge } from './pixels';
import { watchTyping } from './typing-check';

/** A page that has not loaded by then, such as one that waits for a picture, is read as it is. */
const START_MS = 8000;

const MOST_EARLIER_LINES = 5000;

const nextTask = (delayMs = 0): Promise<void> => new Promise((resolve) => ownTimeout(resolve, delayMs));

function whyNotTyped(node: Element | Text, text: string): string | undefined {
  if (isDropdown(node)) return optionOf(node, text) ? undefined : `has no option ${quote(text)}`;
  return node instanceof Element && node.matches('[readonly]') ? 'is read-only' : undefined;
}

export class Driver implements PageDriver {
  /** For the dialogs that the latest action opens. Any further one is cancelled. */
  answers: DialogAnswer[] = [];
  private readonly handles = new Handles();
  private target: Element | Text | undefined;
  private label: string | undefined;
  private endTyping: (() => string | undefined) | undefined;
  private doubts: DoubtedText[] = [];
  private showDoubts: (() => void) | undefined;
  /** The latest action was a hover, so what that shows is read too. */
  private isHovering = false;
  /** All that the page showed just before each long timeout since the latest action, however late the host looks. */
  private readonly earlier = new Set<string>();

  constructor(
    private readonly page: PageState,
    readonly receive: (message: string) => void,
  ) {
    onStir((cause) => {
      if (cause !== 'late' || this.earlier.size > MOST_EARLIER_LINES) return;
      for (const { text } of readUnhovered().lines) this.earlier.add(text);
    });
  }

  async started(): Promise<void> {
    while (!this.page.hasStarted && performance.now() < START_MS) await nextTask(4);
  }

  rest(): Promise<void> {
    return rest();
  }

  work(): PageWork {
    return { ...workInHand(), ...(!this.page.hasStarted && { slow: 'is still loading' }) };
  }

  read({ controls, boxes }: ReadOptions): ReturnType<PageDriver['read']> {
    const { questions, shown, unansweredTaps } = this.page;
    const content = this.isHovering ? readAsIs() : readUnhovered();
    this.doubts = content.doubts.filter(isInSight);
    const isBusy = workInHand().quick !== undefined || unansweredTaps > 0 || undefined;
    const reading = { ...toReading(content, questions, shown, boxes), isBusy };
    const hasPointer = !this.isHovering && document.documentElement.matches(':hover');
    const texts = new Set(content.lines.map(({ text }) => text));
    return {
      reading,
      gone: [...this.earlier].filter((text) => text !== '' && !texts.has(text)),
      controls: controls ? this.handles.list(hasPointer ? readAsIs() : content) : undefined,
      unseen: content.unseen,
      doubts: this.doubts.length,
    };
  }

  hideDoubts(): void {
    this.showDoubts = hideTexts(this.doubts);
  }

  async judgeDoubts(shown: string, hidden: string): Promise<void> {
    this.showDoubts?.();
    await judge(this.doubts, shown, hidden);
  }

  aim({ action, handle, at, text = '' }: PageAction): Aim {
    const by = action === 'scroll' ? 'set' : 'pointer';
    const plain = { x: at?.x ?? 0, y: at?.y ?? 0, by, hasFocus: false, isPassword: false } as const;
    this.target = undefined;
    if (handle === undefined) return plain;
    const content = readAsIs();
    const found = this.handles.find(handle, content);
    if (!found) return { obstacle: 'is gone' };
    const { node } = found;
    this.target = node;
    this.label = found.label;
    const naming = namingOf(found, action, content);
    if (action === 'scroll' || action === 'press') return { ...plain, naming };
    const select = node instanceof HTMLOptionElement ? node.closest('select') : null;
    if (node instanceof HTMLOptionElement && isDisabled(node)) return { obstacle: 'is disabled' };
    const obstacle = action === 'type' ? whyNotTyped(node, text) : undefined;
    const point = obstacle === undefined ? aimAt(isDropdown(select) ? select : node) : { obstacle };
    if ('obstacle' in point) return point;
    // A click on a select would open a popup that nothing can reach.
    const isSet = action !== 'hover' && (isDropdown(select) || isDropdown(node) || isSetDirectly(node));
    const box = boxOf(node);
    return {
      ...(at ? { x: Math.round(box.x + at.x), y: Math.round(box.y + at.y) } : point),
      by: isSet ? 'set' : 'pointer',
      hasFocus: node === focusedElement(),
      isPassword: isPassword(node),
      naming,
    };
  }

  begin({ action, answers = [] }: PageAction): void {
    this.answers = answers;
    this.page.questions = [];
    this.earlier.clear();
    this.isHovering = action === 'hover';
    noteInput(false);
    if (this.isHovering) enter('hover');
  }

  focus({ action, text = '', keyByKey }: PageAction): string | null {
    const { target } = this;
    if (!(target instanceof HTMLElement)) return null;
    if (!holds(target, focusedElement() ?? document)) target.focus();
    if (action !== 'type') return null;
    if (!keyByKey) this.endTyping = watchTyping(target, text, this.label);
    return selectForTyping(target, text);
  }

  async set({ action, text = '', at = { x: 0, y: 0 } }: PageAction): Promise<void> {
    const { target } = this;
    if (action === 'scroll')
      return scrollTo(target instanceof Element ? target : (document.scrollingElement ?? document.body), at);
    noteInput();
    if (target instanceof HTMLOptionElement) choose(target);
    else if (action === 'tap' && target instanceof HTMLElement) target.focus();
    else if (isDropdown(target)) choose(optionOf(target, text));
    else if (isSetDirectly(target)) setValue(target, text);
  }

  async end(): Promise<string | null> {
    await nextTask();
    const obstacle = this.endTyping?.();
    this.endTyping = undefined;
    return obstacle ?? null;
  }
}
