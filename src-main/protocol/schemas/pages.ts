// What is read from a page, and what is done in one. A page is not trusted, so all of it is bounded.
import { z } from 'zod';
import { name, seq } from './intent.js';

/** The kinds of line that only a page has. */
export const PAGE_LINE_KINDS = ['link', 'image', 'checked', 'unchecked', 'disabled', 'dialog'] as const;

const words = z.string().max(2000);
const pixels = z.int().min(1).max(10_000);
const flag = z.literal(true).optional();

export const pageSize = z.object({ width: pixels, height: pixels });

/** One thing that a person sees in a page. */
export const seenLine = z.object({
  kind: z.enum(['heading', 'text', 'item', 'selected', 'button', 'input', 'value', ...PAGE_LINE_KINDS]),
  text: words,
  /** Beside a picture: its left, top, width and height there. */
  box: z.array(z.number()).length(4).optional(),
});

/** What a page shows at one moment. */
export const pageReading = z.object({
  lines: z.array(seenLine).max(50_000),
  /** How many lines are left out at the end. */
  more: z.int().optional(),
  size: pageSize,
  /** The `view` event whose data the page had. */
  shown: seq,
  /** It has a canvas or a large picture, of which its lines say nothing. */
  hasGraphics: flag,
  /** It was still at work, so it may not have stayed like this. */
  isBusy: flag,
  /** It has changed because of input that no gesture describes, such as a drag. */
  isUnrepeatable: flag,
  /** All that changed was changed by a timeout of over a second, which was set this long ago. */
  lateMs: z.number().optional(),
  /** Such a timeout is due within this time. */
  dueMs: z.number().optional(),
  /** `ticking`: a repeating timer is changing the page. `ticked`: nothing else has changed it. */
  motion: z.enum(['ticking', 'ticked']).optional(),
});

/** A text that is in a page, and that a person cannot see. */
export const unseenText = z.object({ text: words, why: words });

/** Something in a page that a step can act on. A `text` is no control, but a person can click it all the same. */
export const pageControl = z.object({
  kind: z.enum(['button', 'input', 'text', 'area']),
  label: words,
  /** Its element's id. */
  id: words,
  /** Stands for it in `page.act`. */
  handle: z.int(),
  /** The texts of what holds it and no other control of its name, such as its row. Null stands for all of the page. */
  holder: z.array(words).nullable(),
});

const naming = z.object({
  label: words,
  within: words.optional(),
  nth: z.int().min(1).optional(),
  /** It has no accessible name, so the label is its role in brackets. */
  isUnnamed: flag,
});

/** True accepts a dialog, and false cancels it. A text is the answer to a `prompt`. */
export const dialogAnswer = z.union([z.boolean(), z.string().max(10_000)], 'expected true, false or a text');

const gestureFields = {
  action: z.enum(['tap', 'type', 'press', 'hover', 'scroll', 'answer']),
  /** What was typed, the key, or a dialog's question. */
  text: z.string().max(100_000).optional(),
  /** The point of a tap within a slider, or within the page if it hit nothing that has a name. Or where a scroll ended. */
  at: z.object({ x: z.number(), y: z.number() }).optional(),
  /** The keys that were held during a tap, such as `Shift`. */
  hold: words.optional(),
  button: z.literal('right').optional(),
  double: flag,
  /** The page acts on each key, so the text has to be typed key by key. */
  keyByKey: flag,
  /** In the host's browser: for the dialogs that it opens. A person's answer is a gesture of its own. */
  answers: z.array(dialogAnswer).max(100).optional(),
};

/** One thing that a person did in a page. */
export const gesture = z.object({
  ...gestureFields,
  control: naming.optional(),
  answer: dialogAnswer.optional(),
  isPassword: flag,
  /** It is in the same control as the gesture before. */
  continues: flag,
});

/** A gesture to perform in the host's browser. */
export const pageAction = z.strictObject({
  ...gestureFields,
  handle: z.int().optional(),
});

export const pageFault = z.object({
  message: z.string().max(8000),
  stack: z.string().max(32_000).optional(),
  /** The page only logged the error, from this place. It is a fault if that is the code of Vue or React. */
  loggedAt: words.optional(),
});

/** The size of an instance's pages, or of one. `in` may have wildcards. */
export const sizeOfPage = z.strictObject({
  in: z.string().describe('The instance, by its path.'),
  page: name.optional().describe('The id of the page, where the view has several.'),
  width: pixels.describe('In pixels.'),
  height: pixels.describe('In pixels.'),
});

export type PageSize = z.infer<typeof pageSize>;
export type SeenLine = z.infer<typeof seenLine>;
export type PageReading = z.infer<typeof pageReading>;
export type UnseenText = z.infer<typeof unseenText>;
export type PageControl = z.infer<typeof pageControl>;
export type PageNaming = z.infer<typeof naming>;
export type DialogAnswer = z.infer<typeof dialogAnswer>;
export type Gesture = z.infer<typeof gesture>;
export type PageAction = z.infer<typeof pageAction>;
export type PageFault = z.infer<typeof pageFault>;
export type SizeOfPage = z.infer<typeof sizeOfPage>;
