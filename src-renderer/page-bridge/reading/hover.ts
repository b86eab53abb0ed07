// A recording must not depend on where a person's pointer happens to rest, so a page is read without what hovering shows.
import { contextNow, enter, workInHand } from '../activity';
import { onMutation } from '../mutations';
import { holds } from './tree';

const SHOWS_OR_HIDES = [
  'content',
  'display',
  'visibility',
  'opacity',
  'height',
  'max-height',
  'width',
  'max-width',
  'transform',
  'left',
  'right',
  'top',
  'bottom',
];
const MOST_REMEMBERED = 20;

/** The elements that the pointer has entered, the latest last. */
export const pointerTrail: Element[] = [];
/** What the page's scripts have shown because of the pointer, and where that was. */
export const revealed = new WeakMap<Node, Element>();
let hiddenElements: Element[] = [];

/** Takes the elements that a reading found hidden. */
export function noteHidden(elements: Element[]): void {
  hiddenElements = elements;
  for (const element of elements) revealed.delete(element);
}

function noteMutations(records: MutationRecord[], trigger: Element): void {
  const isShown = (element: Element): boolean =>
    element.checkVisibility({ checkOpacity: element.getAnimations().length === 0, checkVisibilityCSS: true });
  for (const { type, target, addedNodes, removedNodes } of records) {
    const shown =
      type === 'attributes' ? hiddenElements.filter((one) => holds(target, one) && isShown(one)) : [];
    // A node that replaces another is the page's content drawn anew.
    for (const node of [...shown, ...(removedNodes.length === 0 ? addedNodes : [])])
      revealed.set(node, trigger);
  }
}

export function followHover(): void {
  const notePointer = (event: Event): void => {
    const [target] = event.composedPath();
    if (
      event.type === 'pointerover' &&
      target instanceof Element &&
      pointerTrail.push(target) > MOST_REMEMBERED
    )
      pointerTrail.shift();
    // While the page has other work, what it changes may come of that.
    const { cause = 'hover' } = contextNow() ?? {};
    if ((cause === 'hover' || cause === 'tick') && !workInHand(true).quick) enter('hover');
  };
  for (const type of ['pointerover', 'pointerout']) addEventListener(type, notePointer, true);
  // Scrolling moves other elements under the pointer, and what a list then draws has nothing to do with that.
  addEventListener('scroll', () => (contextNow()?.cause ?? 'hover') === 'hover' && enter('scroll'), true);
  onMutation((records, context) => {
    const trigger = pointerTrail.at(-1);
    if (context?.cause === 'hover' && trigger) noteMutations(records, trigger);
  });
}

function* hoverRulesIn(holder: CSSStyleSheet | CSSRule): Generator<CSSStyleRule> {
  let rules: CSSRuleList | undefined;
  try {
    const inner = holder instanceof CSSImportRule ? holder.styleSheet : holder;
    rules = inner && 'cssRules' in inner ? inner.cssRules : undefined;
  } catch {
    // A sheet from another origin cannot be read.
  }
  for (const rule of rules ?? []) {
    if (rule instanceof CSSStyleRule && rule.selectorText.includes(':hover')) {
      if (SHOWS_OR_HIDES.some((name) => new RegExp(`[{;] ${name}:`).test(rule.cssText))) yield rule;
    } else yield* hoverRulesIn(rule);
  }
}

/** Runs `look` while the rules that show something under the pointer are off. Nothing is drawn meanwhile. */
export function withoutHover<T>(look: () => T): T {
  const hovered = document.documentElement.matches(':hover') ? pointerTrail.at(-1) : undefined;
  const roots = hovered ? new Set([document, hovered.getRootNode() as Document | ShadowRoot]) : [];
  const sheets = [...roots].flatMap((root) => [
    ...(root.styleSheets ?? []),
    ...(root.adoptedStyleSheets ?? []),
  ]);
  const rules = sheets
    .flatMap((sheet) => [...hoverRulesIn(sheet)])
    .map((rule) => [rule, rule.selectorText] as const);
  if (rules.length === 0) return look();

  const still = new CSSStyleSheet();
  still.replaceSync('*, ::before, ::after { transition: none !important }');
  document.adoptedStyleSheets.push(still);
  for (const [rule, selector] of rules) rule.selectorText = selector.replace(/(?<!\\):hover/g, ':not(*)');
  try {
    return look();
  } finally {
    for (const [rule, selector] of rules) rule.selectorText = selector;
    // The styles have to be computed while transitions are still off.
    document.documentElement.getBoundingClientRect();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== still);
  }
}
