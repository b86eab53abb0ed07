import { useState, type ChangeEvent, type ReactElement } from 'react';
import { tap } from 'storyscope/page';
import type { Draft } from '../../storyscope-types.js';
import type { ComposeData } from '../page-data.js';

export function ComposeForm({ draft: firstDraft, contacts, problem }: ComposeData): ReactElement {
  const [draft, setDraft] = useState(firstDraft);
  const [isSending, setSending] = useState(false);

  const field = (name: keyof Draft) => ({
    value: draft[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      setDraft({ ...draft, [name]: target.value }),
  });

  function send(): void {
    setSending(true);
    void tap('send', draft).finally(() => setSending(false));
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        send();
      }}
    >
      <h1>New message</h1>
      <label>
        <span>To</span>
        <input list="contacts" required {...field('to')} />
      </label>
      <datalist id="contacts">
        {contacts.map(({ name, address }) => (
          <option key={address} value={address} label={name} />
        ))}
      </datalist>
      <label>
        <span>Subject</span>
        <input {...field('subject')} />
      </label>
      <textarea aria-label="Message" placeholder="Write your message" {...field('body')} />
      {problem && <p role="alert">{problem}</p>}
      <footer>
        <button className="primary" disabled={isSending}>
          Send
        </button>
        <button type="button" onClick={() => void tap('discard')}>
          Discard
        </button>
      </footer>
    </form>
  );
}
