// The two ways in which a page is drawn: in a frame of a console, or in a tab of the host's browser.
import { DRIVER_KEY, HOST_BINDING } from '@common/pages/names';
import type { FromPage } from '@protocol';
import { ownTimeout } from './activity';
import { takeOverDialogs } from './dialogs';
import { Driver } from './driving/driver';
import type { PageState } from './page-state';
import { record } from './recording/record';

export interface Owner {
  post(text: string): void;
  /** `receive` takes the owner's messages. Returns the function to call before each tap. */
  connect(page: PageState, receive: (text: string) => void, send: (message: FromPage) => void): () => void;
}

const consoleOwner: Owner = {
  // Only the console may frame a page.
  post: (text) => parent.postMessage(text, '*'),
  connect(page, receive, send) {
    addEventListener('message', (event: MessageEvent<string>) => {
      if (event.source !== parent) return;
      event.stopImmediatePropagation();
      receive(event.data);
    });
    addEventListener('keydown', (event) => {
      // The page's own listeners may come after this one.
      if (event.key === 'Escape' && !document.querySelector('dialog[open]'))
        ownTimeout(() => event.defaultPrevented || send({ kind: 'escape' }));
    });
    // A message to the parent leaves only when the script has ended, which a dialog puts off. A port's leaves at once.
    const { port1, port2 } = new MessageChannel();
    const recorder = record(
      page,
      (report) => send({ kind: 'report', report }),
      () => port1.postMessage('dialog'),
    );
    takeOverDialogs(page, recorder.askDialog);
    parent.postMessage(JSON.stringify({ kind: 'hello' } satisfies FromPage), '*', [port2]);
    return recorder.beforeTap;
  },
};

function hostOwner(post: (text: string) => void): Owner {
  return {
    post,
    connect(page, receive, send) {
      const driver = new Driver(page, receive);
      Object.defineProperty(window, Symbol.for(DRIVER_KEY), { value: driver });
      takeOverDialogs(page, (_question, _askPerson, needsAnswer) =>
        needsAnswer ? (driver.answers.shift() ?? false) : undefined,
      );
      // On the Stage a page cannot leave its site either.
      (Reflect.get(window, 'navigation') as EventTarget | undefined)?.addEventListener(
        'navigate',
        (event) => {
          const { url } = Reflect.get(event, 'destination') as { url: string };
          if (url !== 'about:blank' && new URL(url).origin !== location.origin) event.preventDefault();
        },
      );
      send({ kind: 'hello' });
      return () => undefined;
    },
  };
}

/** Undefined for a page that was opened by itself, or that another page frames. */
export function findOwner(): Owner | undefined {
  if (parent !== window) return parent === top && frameElement === null ? consoleOwner : undefined;
  const binding: unknown = Reflect.get(window, HOST_BINDING);
  return typeof binding === 'function' ? hostOwner(binding as Owner['post']) : undefined;
}
