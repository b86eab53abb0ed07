import { sameJson } from '../../common/json/same-json.js';
import { quote } from '../../common/text/words.js';
import { invalidCommand, StoryscopeError, type Failure } from '../../protocol/errors.js';
import type { StoryEvent } from '../../protocol/schemas/events.js';
import type { Resolution, TypeMismatch } from '../../protocol/schemas/intent.js';
import type { InstancePath, Intent, Json } from '../../protocol/values.js';
import { laneOf } from '../paths.js';
import type { StoryLog } from '../state/story-log.js';
import type { Hold, Instance } from './instance.js';

interface Held extends Hold {
  path: InstancePath;
  url: string;
  intent: Intent;
  mismatch?: TypeMismatch;
  /** Called once it is no longer `waiting`. */
  proceed(): void;
  refuse(error: Failure): void;
}

export interface HoldingStory {
  id: string;
  log: StoryLog;
  resolve(intent: Intent): Resolution;
  holderAt(path: InstancePath): Instance | undefined;
}

/** The intents of one story that wait at a breakpoint, or behind an intent that does. They outlast a restart. */
export class HeldIntents {
  private readonly held = new Map<number, Held>();

  constructor(private readonly story: HoldingStory) {}

  /** The intents that are at a breakpoint, without those queued behind them. */
  list(): { seq: number; lane: string }[] {
    return [...this.held]
      .filter(([, { waiting }]) => waiting)
      .map(([seq, { path }]) => ({ seq, lane: laneOf(path) }));
  }

  deliver(instance: Instance, event: StoryEvent, intent: Intent, waiting: boolean): Promise<Json> {
    const { path, url } = instance.placement;
    const { seq } = event;
    const queue = (): Instance => {
      const holder = this.story.holderAt(path);
      if (holder?.awaits(seq)) return holder;
      throw this.notHeld(seq);
    };
    const held: Held = {
      path,
      url,
      intent,
      waiting,
      release: () => ({ intent: this.logRelease(seq, held, intent) }),
      proceed: () => queue().drain(),
      refuse: (error) => queue().refuse(seq, error),
    };
    this.held.set(seq, held);
    return instance.deliver(event, 'handleIntent', {}, held).finally(() => this.forget(seq));
  }

  /** An ask waits here, and not in its agent's queue, so that it holds up no other story. */
  holdAsk(
    seq: number,
    ask: Pick<Held, 'path' | 'url' | 'intent'>,
    send: (intent: Intent) => void,
    refuse: Held['refuse'],
  ): void {
    const held: Held = {
      ...ask,
      waiting: true,
      proceed: () => send(this.logRelease(seq, held, ask.intent)),
      refuse,
    };
    this.held.set(seq, held);
  }

  forget(seq: number): void {
    this.held.delete(seq);
  }

  /** The module is already chosen, so an edited intent must match that same module. */
  continue(seq: number, edited: Intent | undefined): void {
    const held = this.get(seq);
    if (edited) {
      const { status, message, mismatch } = this.story.resolve({
        ...edited,
        handler: this.story.holderAt(held.path)?.placement.url ?? held.url,
      });
      if (status !== 'OK')
        throw new StoryscopeError(
          status,
          `The edit is not applied, and the intent is still held. ${message}`,
        );
      held.intent = edited;
      held.mismatch = mismatch;
    }
    held.waiting = false;
    held.proceed();
  }

  reject(seq: number, message = 'The intent was rejected at a breakpoint.'): void {
    const held = this.get(seq);
    held.waiting = false;
    held.refuse({ status: 'HANDLER_REJECTED', message });
  }

  /** Returns the intent to deliver. */
  private logRelease(cause: number, { path, intent, mismatch }: Held, sent: Intent): Intent {
    this.story.log.append({
      kind: 'released',
      path,
      intent,
      edited: !sameJson(intent, sent),
      mismatch,
      cause,
    });
    return intent;
  }

  private get(seq: number): Held {
    const held = this.held.get(seq);
    if (held?.waiting) return held;
    throw this.notHeld(seq);
  }

  private notHeld(seq: number): Error {
    return invalidCommand(
      `Event ${seq} of the story ${quote(this.story.id)} is not an intent that is being held.`,
    );
  }
}
