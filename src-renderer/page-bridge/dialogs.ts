import type { DialogAnswer } from '@protocol';
import { stir } from './activity';
import type { PageState } from './page-state';

/** `askPerson` shows the browser's own dialog. An alert has no answer. */
export type AskDialog = (
  question: string,
  askPerson: () => DialogAnswer | undefined,
  needsAnswer: boolean,
) => DialogAnswer | undefined;

/** A page that asks in a loop would fill its readings. */
const MOST_QUESTIONS = 20;

/** Has `ask` answer the page's `alert`, `confirm` and `prompt`. */
export function takeOverDialogs(page: PageState, ask: AskDialog): void {
  const { alert, confirm, prompt } = window;
  const askAbout = (
    message: unknown,
    askPerson: () => DialogAnswer | undefined,
    needsAnswer = true,
  ): ReturnType<AskDialog> => {
    const question = String(message).replace(/\s+/g, ' ').trim();
    const answer = ask(question, askPerson, needsAnswer);
    if (page.questions.length < MOST_QUESTIONS) page.questions.push(question);
    stir();
    return answer;
  };
  window.alert = (message: unknown = '') => void askAbout(message, () => void alert(message), false);
  window.confirm = (message = '') => askAbout(message, () => confirm(message)) !== false;
  window.prompt = (message = '', suggestion = '') => {
    const answer = askAbout(message, () => prompt(message, suggestion) ?? false);
    if (typeof answer === 'string') return answer;
    return answer ? suggestion : null;
  };
}
