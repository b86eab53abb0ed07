import type { Grant } from '../../bus/tokens.js';
import { quote } from '../../common/text/words.js';
import type { Channel, Placement, Run, RunObserver } from '../../framework/host-interfaces.js';
import { laneOf } from '../../framework/paths.js';
import type { Failure } from '../../protocol/errors.js';

/** A process that its developer started. It stands for one instance at a time, and we never end it. */
export class AttachedProcess implements Grant {
  placement: Placement | undefined;
  channel: Channel | undefined;
  private observer: RunObserver | undefined;

  constructor(
    readonly urls: string[],
    private readonly pid: number | undefined,
    private readonly events: { connected(): void; closed(): void },
  ) {}

  connect(channel: Channel, closed: Promise<Failure | undefined>): void {
    this.channel = channel;
    void closed.then((cause) => {
      const name = quote(laneOf(this.placement?.path ?? []));
      this.channel = undefined;
      this.events.closed();
      const { status, message } = cause ?? {
        status: 'MODULE_EXITED',
        message: 'lost its attached process. Start that again and it takes its place.',
      };
      this.leave({ status, message: `${name} ${message}` }, !cause);
    });
    this.events.connected();
  }

  assign(placement: Placement, observer: RunObserver, channel: Channel, data: string): Run {
    this.placement = placement;
    this.observer = observer;
    const { story, path, url } = placement;
    queueMicrotask(() => {
      if (this.placement !== placement) return;
      channel.notify('seated', { story, path, url, data });
      observer.started({ pid: this.pid });
      observer.connected(channel);
    });
    const release = (clean: boolean): void => {
      if (this.placement !== placement) return;
      channel.notify('unseated', {});
      this.leave(
        {
          status: 'MODULE_EXITED',
          message: 'The instance was made to crash; its attached process lives on.',
        },
        clean,
      );
    };
    return { stop: () => release(true), crash: () => release(false) };
  }

  private leave(failure: Failure, clean: boolean): void {
    const { observer } = this;
    this.placement = undefined;
    this.observer = undefined;
    queueMicrotask(() => observer?.ended({ clean, failure }));
  }
}
