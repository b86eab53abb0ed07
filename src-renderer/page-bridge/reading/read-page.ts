// Walks a page once, for its lines and its controls. They depend on what it shows, and not on its tags or styles.
import { UNNAMED_AREA } from '@common/pages/find-controls';
import { withoutSpaces } from '@common/pages/lines';
import { truncate } from '@common/text/words';
import { beginAriaCaches, endAriaCaches } from 'ivya/utils';
import { observeTree } from '../mutations';
import type { Found, Line, PageContent } from './content';
import { fillOfBar, generatedText } from './drawn-texts';
import { scrolls } from './geometry';
import { noteHidden, revealed, withoutHover } from './hover';
import {
  accessibleName,
  controlRoleOf,
  hasOwnName,
  isDropdown,
  isField,
  lineKindOf,
  takesText,
  valueOf,
} from './roles';
import { hasPlace, isConcealed, isTextSeen, sightOf, whyUnseen, type Sight } from './sight';
import { childrenOf } from './tree';

const MOST_ELEMENTS = 40_000;
const MOST_UNSEEN = 100;
const LONGEST_LINE = 1000;
/** A picture that is larger both ways is no icon. */
const ICON_SIZE = 64;
const UNREAD = new Set([
  'head',
  'script',
  'style',
  'template',
  'noscript',
  'title',
  'desc',
  'defs',
  'datalist',
]);
const GRAPHICS = new Set(['canvas', 'svg', 'img', 'video', 'iframe', 'object', 'embed']);

/** The text within a control, or within its label. */
interface Words {
  seen: string;
  /** Some of it cannot be seen, and is not meant for screen readers alone. */
  isPartlyUnseen: boolean;
}

interface Scope {
  sight: Sight;
  kind: 'text' | 'heading';
  /** Takes the text, which otherwise goes to a line. */
  words?: Words;
  isForScreenReaders?: boolean;
  isDecoration?: boolean;
}

/** A control whose name is known only after the walk, since its label may follow it. */
interface Unfinished {
  element: Element;
  role: string;
  line: Line;
  /** For its value, or for a text that its name does not have. It is dropped if it stays empty. */
  second: Line;
  found: Found;
  content: Words;
}

const tidy = (text: string): string =>
  truncate(
    text
      .normalize()
      .replace(/[\s\u200b]+/g, ' ')
      .trim(),
    LONGEST_LINE,
  );
const noWords = (): Words => ({ seen: '', isPartlyUnseen: false });

class PageReader {
  readonly content: PageContent = {
    lines: [],
    controls: [],
    controlAt: new Map(),
    spans: new Map(),
    doubts: [],
    unseen: [],
    hasGraphics: false,
  };
  readonly hidden: Element[] = [];
  /** The line that texts are being added to. */
  private open: Line | undefined;
  private readonly unfinished = new Map<Element, Unfinished>();
  private readonly labels = new Map<Element, Words>();
  private elements = 0;

  constructor(private readonly skipsRevealed: boolean) {}

  read(): void {
    this.visit(document.documentElement, undefined);
    this.endLine();
    for (const control of this.unfinished.values()) this.finish(control);
  }

  private visit(element: Element, outer: Scope | undefined): void {
    if (UNREAD.has(element.localName) || ++this.elements > MOST_ELEMENTS) return;
    const style = getComputedStyle(element);
    if (style.display === 'none') return void this.hidden.push(element);
    const sight = sightOf(element, style, outer?.sight);
    if (isConcealed(sight) && outer && !isConcealed(outer.sight)) this.hidden.push(element);
    else if (this.skipsRevealed && revealed.has(element)) return;
    if (element.shadowRoot) observeTree(element.shadowRoot);

    const role = controlRoleOf(element);
    const isClickable =
      style.cursor === 'pointer' && outer?.sight.style.cursor !== 'pointer' && !outer?.words;
    const isApart =
      !/^(?:inline|contents|ruby)/.test(style.display) ||
      style.display.includes('-') ||
      element.localName === 'br';
    const breaks = isApart || isClickable || role !== undefined;
    if (breaks) this.breakText(outer);
    const { lines, spans } = this.content;
    const start = lines.length;
    const scope = this.scopeOf(element, sight, outer);
    if (this.addOwn(element, role, scope, outer) && style.contentVisibility !== 'hidden')
      this.visitChildren(element, scope);
    if (breaks) this.breakText(outer);
    spans.set(element, [start, lines.length]);
    if (
      isClickable &&
      !role &&
      !scope.words &&
      lines.length === start &&
      !isConcealed(sight) &&
      hasPlace(sight)
    ) {
      const label = tidy(accessibleName(element));
      this.addControl({
        kind: 'button',
        label: label || '(clickable)',
        node: element,
        isUnnamed: label ? undefined : true,
      });
    }
  }

  private visitChildren(element: Element, scope: Scope): void {
    this.addGenerated(element, '::before', scope);
    for (const child of childrenOf(element)) {
      if (child instanceof Element) this.visit(child, scope);
      else if (child instanceof Text && !(this.skipsRevealed && revealed.has(child)))
        this.addText(child, scope);
    }
    this.addGenerated(element, '::after', scope);
  }

  private scopeOf(element: Element, sight: Sight, outer: Scope | undefined): Scope {
    const isHeading = /^h[1-6]$/.test(element.localName) || element.role === 'heading';
    // The items below an item of a tree are no part of its name.
    const words = element.role === 'group' ? undefined : outer?.words;
    return {
      sight,
      kind: isHeading ? 'heading' : (outer?.kind ?? 'text'),
      words,
      isForScreenReaders:
        outer?.isForScreenReaders || (words && sight.style.position === 'absolute' && !hasPlace(sight)),
      isDecoration: words && (outer?.isDecoration || element.ariaHidden === 'true'),
    };
  }

  /** Adds what the element itself is. Returns whether its children are to be read. */
  private addOwn(
    element: Element,
    role: string | undefined,
    scope: Scope,
    outer: Scope | undefined,
  ): boolean {
    const { sight } = scope;
    if (role !== undefined) return this.visitControl(element, role, scope, outer);
    if (element instanceof HTMLLabelElement) this.visitLabel(element, scope);
    if (element !== document.documentElement && scrolls(sight.style.overflow)) {
      const label = tidy(accessibleName(element));
      this.content.controls.push({ kind: 'area', label: label || UNNAMED_AREA, node: element });
    }
    const fill = fillOfBar(element);
    if (fill !== undefined && !scope.words && !isConcealed(sight) && hasPlace(sight)) {
      this.endLine();
      this.content.lines.push({ kind: 'value', text: fill, nodes: [element] });
    }
    const isGraphic = GRAPHICS.has(element.localName);
    if (isGraphic || element.role === 'img' || (scope.words && hasOwnName(element))) {
      const isNamed = this.addImage(element, scope);
      return !isNamed && (!isGraphic || element.localName === 'svg');
    }
    return true;
  }

  private addImage(element: Element, { sight, words, isDecoration }: Scope): boolean {
    const image = element instanceof HTMLImageElement ? element : undefined;
    if (isConcealed(sight) || (image?.complete !== false && !hasPlace(sight))) return false;
    const { width, height } = element.getBoundingClientRect();
    this.content.hasGraphics ||= Math.min(width, height) > ICON_SIZE;
    // Whether another server answers is not up to the page.
    const isBroken = image?.complete && image.naturalWidth === 0 && image.src.startsWith(location.origin);
    const name =
      isDecoration || isBroken || element.ariaHidden === 'true' ? '' : tidy(accessibleName(element));
    if (name === '') return false;
    if (words) words.seen += ` ${name} `;
    else {
      this.endLine();
      this.content.lines.push({ kind: 'image', text: name, nodes: [element] });
      this.addControl({ kind: 'text', label: name, node: element });
    }
    return true;
  }

  /** A label stands for its control, so its text makes no line of its own. It often draws a box that is hidden itself. */
  private visitLabel(label: HTMLLabelElement, scope: Scope): void {
    const { control } = label;
    const role = control && controlRoleOf(control);
    if (!control || !role) return;
    const isBox = control.matches('[type=checkbox], [type=radio], [type=file]');
    const isSeen = !isConcealed(scope.sight) && hasPlace(scope.sight);
    if (isBox && isSeen) this.beginControl(control, role);
    if (
      hasOwnName(control) ||
      (!isBox && !control.checkVisibility({ checkOpacity: true, checkVisibilityCSS: true }))
    )
      return;
    scope.words = this.labels.get(control) ?? noWords();
    scope.isForScreenReaders = scope.sight.style.position === 'absolute' && !hasPlace(scope.sight);
    this.labels.set(control, scope.words);
  }

  private visitControl(element: Element, role: string, scope: Scope, outer: Scope | undefined): boolean {
    const { sight } = scope;
    // A styled box or select is often a transparent one, over a drawing of it.
    const mayBeTransparent = element.matches('select, [type=checkbox], [type=radio], [type=file]');
    const isShown =
      mayBeTransparent && outer
        ? sight.style.visibility === 'visible' && !isConcealed(outer.sight)
        : !isConcealed(sight);
    const hasBox =
      hasPlace(sight) ||
      [...element.children].some(
        (child) => child.getClientRects().length > 0 && sight.style.display === 'contents',
      );
    if (!isShown || !hasBox) return !isField(role);
    const control = this.beginControl(element, role);
    const value = isField(role) ? valueOf(element) : undefined;
    if (value === undefined) {
      Object.assign(scope, { words: control.content, isForScreenReaders: false, isDecoration: false });
      if (element instanceof HTMLInputElement && /^(?:submit|button|reset)$/.test(element.type))
        control.content.isPartlyUnseen = !isTextSeen(element, sight, this.content.doubts);
      if (element instanceof HTMLOptionElement) control.content.seen = element.label;
      return !(element instanceof HTMLOptionElement);
    }
    const hasColor = takesText(element) && !element.matches('[type=range], [type=color]');
    if (value !== '' && (!hasColor || isTextSeen(element, sight, this.content.doubts)))
      control.second.text = tidy(value);
    for (const option of isDropdown(element) ? element.options : [])
      if (!option.hidden)
        this.addControl({ kind: 'button', label: tidy(option.label) || '(option)', node: option });
    return false;
  }

  private beginControl(element: Element, role: string): Unfinished {
    const known = this.unfinished.get(element);
    if (known) return known;
    this.endLine();
    const line: Line = { kind: lineKindOf(element, role), text: '', nodes: [element] };
    const second: Line = { kind: isField(role) ? 'value' : 'text', text: '', nodes: [element] };
    const found: Found = {
      kind: takesText(element) || isDropdown(element) ? 'input' : 'button',
      label: '',
      node: element,
    };
    const control = { element, role, line, second, found, content: noWords() };
    this.unfinished.set(element, control);
    this.content.lines.push(line, second);
    this.addControl(found);
    return control;
  }

  private finish({ element, role, line, second, found, content }: Unfinished): void {
    const inner = tidy(content.seen);
    const isOwnName = hasOwnName(element);
    const words = this.labels.get(element) ?? (isField(role) ? noWords() : content);
    const seen = isOwnName ? '' : tidy(words.seen);
    const name = seen || tidy(accessibleName(element) || (element.getAttribute('placeholder') ?? ''));
    const hasIcon = isOwnName && element.querySelector('svg, img') !== null;
    const isBlank = words.isPartlyUnseen && tidy(words.seen) === '' && !hasIcon;
    found.label = name || `(${role})`;
    if (!name) found.isUnnamed = true;
    line.text = isBlank ? '(cannot be seen)' : found.label;
    const isExtra =
      /[\p{L}\p{N}]/u.test(inner) &&
      !withoutSpaces(name).toLowerCase().includes(withoutSpaces(inner).toLowerCase());
    if (isField(role) || isExtra) second.text ||= inner;
  }

  private addText(node: Text, { sight, kind, words, isForScreenReaders, isDecoration }: Scope): void {
    if (isDecoration) return;
    const isSpace = node.data.trim() === '';
    const isSeen = isSpace || isTextSeen(node, sight, this.content.doubts);
    const { unseen } = this.content;
    if (!isSeen && unseen.length < MOST_UNSEEN)
      unseen.push({ text: tidy(node.data), why: whyUnseen(node, sight) });
    if (words) {
      if (isSeen || (isForScreenReaders && !isConcealed(sight))) words.seen += node.data;
      else words.isPartlyUnseen = true;
    } else if (isSpace) {
      if (this.open) this.open.text += ' ';
    } else if (isSeen) this.addToLine(kind, node.data, node);
  }

  private addGenerated(element: Element, pseudo: '::before' | '::after', scope: Scope): void {
    const text = scope.isDecoration ? '' : generatedText(element, pseudo);
    if (text === '' || isConcealed(scope.sight) || !hasPlace(scope.sight)) return;
    if (scope.words) scope.words.seen += text;
    else this.addToLine(scope.kind, text, element);
  }

  private addToLine(kind: Scope['kind'], text: string, node: Element | Text): void {
    this.open ??= { kind, text: '', nodes: [] };
    this.open.text += text;
    this.open.nodes.push(node);
  }

  private breakText(scope: Scope | undefined): void {
    if (scope?.words) scope.words.seen += ' ';
    this.endLine();
  }

  private endLine(): void {
    const line = this.open;
    this.open = undefined;
    const [first] = line?.nodes ?? [];
    if (!line || !first) return;
    line.text = tidy(line.text);
    const found: Found = { kind: 'text', label: line.text, node: first };
    this.content.lines.push(line);
    this.content.controls.push(found);
    const { controlAt } = this.content;
    for (const node of line.nodes) {
      const owner = node instanceof Text ? node.parentElement : node;
      if (owner && !controlAt.has(owner)) controlAt.set(owner, found);
    }
  }

  private addControl(found: Found): void {
    this.content.controls.push(found);
    if (found.node instanceof Element) this.content.controlAt.set(found.node, found);
  }
}

function walk(skipsRevealed: boolean): PageContent {
  const reader = new PageReader(skipsRevealed);
  beginAriaCaches();
  try {
    reader.read();
  } finally {
    endAriaCaches();
  }
  noteHidden(reader.hidden);
  return reader.content;
}

/** As it is now. A line may be empty. */
export const readAsIs = (): PageContent => walk(false);

/** As it would be if the pointer were not over it. */
export const readUnhovered = (): PageContent => withoutHover(() => walk(true));
