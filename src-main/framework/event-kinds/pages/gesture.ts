import { HIDDEN_PASSWORD } from '../../../common/pages/lines.js';
import { quote, truncate } from '../../../common/text/words.js';
import type { EventOf } from '../../../protocol/schemas/events.js';
import type { KindOfEvent, Wording } from '../kind.js';

const TEXT_LENGTH = 400;

function describeAnswer({ answer }: EventOf<'gesture'>): string {
  if (typeof answer === 'string') return quote(answer);
  return answer === false ? 'Cancel' : 'OK';
}

function wordsOf(event: EventOf<'gesture'>): Omit<Wording, 'mark'> {
  const { action, control, text = '', at, hold, button, double, isPassword } = event;
  const title = control?.label ?? 'the page';
  const within = control?.within === undefined ? '' : `beside ${quote(control.within)}`;
  switch (action) {
    case 'tap': {
      const detail = [within, at && `at ${at.x}, ${at.y}`, hold && `with ${hold}`].filter(Boolean).join(' ');
      if (button) return { label: 'right-clicked', title, detail };
      return { label: double ? 'double-clicked' : 'clicked', title, detail };
    }
    case 'type':
      return { label: 'typed', title, detail: isPassword ? HIDDEN_PASSWORD : text };
    case 'press':
      return { label: 'pressed', title: text, detail: control ? `on ${control.label}` : '' };
    case 'hover':
      return { label: 'pointed at', title, detail: within };
    case 'scroll':
      return { label: 'scrolled', title, detail: `to ${at?.y ?? 0}${at?.x ? `, ${at.x} across` : ''}` };
    case 'answer':
      return { label: 'answered', title: describeAnswer(event), detail: text };
  }
}

export const gestureKind: KindOfEvent<'gesture'> = {
  rowKind: 'page',
  wording: (event) => ({ mark: 'note', ...wordsOf(event) }),
  abridge: (event) => ({ ...event, text: event.text && truncate(event.text, TEXT_LENGTH) }),
  redact: (event) => ({
    ...event,
    text: undefined,
    answer: undefined,
    answers: undefined,
    control: undefined,
  }),
};
