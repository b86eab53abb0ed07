import type { Gesture } from '@protocol';
import type { PageState } from '../page-state';
import { setUnrepeatable } from '../prompts';
import type { Reporter } from './reporter';

/** A gesture whose end is not known yet, such as typing. */
export interface OpenGesture {
  gesture: Gesture;
  /** What it acts on. */
  node: Node | undefined;
}

/** Sends a person's gestures in order, each before what the page shows or taps because of it. */
export class GestureLog {
  open: OpenGesture | undefined;
  last: OpenGesture | undefined;

  constructor(
    private readonly page: PageState,
    private readonly reporter: Reporter,
    private readonly send: (gesture: Gesture) => void,
  ) {}

  /** Call it before the page gets new input, while it still shows what the input before has led to. */
  prepare(): void {
    this.close();
    this.reporter.flush();
  }

  /** Sends the open gesture, if there is one. */
  close(): void {
    const { open } = this;
    this.open = undefined;
    if (open) this.add(open);
  }

  /** Forgets the open gesture, which has turned out to be none. */
  cancel(): void {
    this.open = undefined;
    this.reporter.afterGesture();
  }

  add(done: OpenGesture): void {
    const { gesture, node } = done;
    const continues = node !== undefined && node === this.last?.node;
    if (gesture.action !== 'answer') {
      this.page.questions = [];
      this.last = done;
    }
    setUnrepeatable(false);
    this.send({ ...gesture, continues: continues || undefined });
    this.reporter.afterGesture();
  }
}
