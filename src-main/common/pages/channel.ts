import { failureOf, limitExceeded } from '../../protocol/errors.js';
import type { Theme } from '../../protocol/page-bridge.js';
import type { FromPage, PageLine, PageReport, TapPrompt, ToPage } from '../../protocol/page-messages.js';
import type { Json } from '../../protocol/values.js';

const MOST_UNANSWERED_TAPS = 100;

export type TapMessage = Extract<FromPage, { kind: 'tap' }>;

/** What a page is connected to: a frame on the Stage, or a tab of the host's browser. */
export interface PageOwner {
  send(message: ToPage): void;
  theme(): Theme;
  /** The block's data, and the number of the `view` event that has it. */
  data(): { data: Json; shown: number };
  tap(tap: TapMessage): Promise<Json>;
  log(lines: PageLine[], dropped: number): void;
  report(report: PageReport): void;
}

/** The params with which `view.tap` says why a page taps. */
export function promptParams(prompt: TapPrompt): { unprompted: boolean; gesture?: 'immediate' | 'recent' } {
  if (prompt === 'immediate') return { unprompted: false, gesture: 'immediate' };
  return prompt === 'gesture' ? { unprompted: false, gesture: 'recent' } : { unprompted: prompt === 'none' };
}

/** The owner's end of a page's messages. */
export class PageChannel {
  /** Counts the page's documents, so that an answer reaches only the one that asked. */
  private documents = 0;
  private unanswered = 0;

  constructor(private readonly owner: PageOwner) {}

  send(message: ToPage): void {
    if (this.documents > 0) this.owner.send(message);
  }

  sendTheme(): void {
    this.send({ kind: 'theme', theme: this.owner.theme() });
  }

  sendData(): void {
    this.send({ kind: 'data', ...this.owner.data() });
  }

  receive(message: FromPage): void {
    if (message.kind === 'hello') {
      this.documents++;
      this.sendTheme();
      this.sendData();
    } else if (message.kind === 'log') this.owner.log(message.lines, message.dropped);
    else if (message.kind === 'report') this.owner.report(message.report);
    else if (message.kind === 'tap') void this.answer(message);
  }

  private async answer(tap: TapMessage): Promise<void> {
    const asker = this.documents;
    let outcome: Pick<Extract<ToPage, { kind: 'answer' }>, 'result' | 'error'>;
    this.unanswered++;
    try {
      if (this.unanswered > MOST_UNANSWERED_TAPS)
        throw limitExceeded(`A page is limited to ${MOST_UNANSWERED_TAPS} unanswered taps.`);
      outcome = { result: await this.owner.tap(tap) };
    } catch (error) {
      outcome = { error: failureOf(error) };
    }
    this.unanswered--;
    if (asker === this.documents) this.send({ kind: 'answer', call: tap.call, ...outcome });
  }
}
