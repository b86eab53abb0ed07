// What a tester does with the mail example in the window. Each play becomes one recorded scenario.

const PANE = 'inbox/pane';

/** Uses one story on the Stage. After each click it waits for the story to rest, as a person would. */
export class MailPlayer {
  /**
   * @param {import('storyscope/playwright').DesktopApp} desktop
   * @param {string} story
   */
  constructor({ window, client }, story) {
    this.stage = window.stage;
    this.client = client;
    this.story = story;
  }

  /**
   * @param {string} lane
   * @param {string | RegExp} name Of a button in its page.
   */
  async click(lane, name) {
    await this.stage.surface(lane).frame().getByRole('button', { name }).click();
    await this.rest();
  }

  /** @param {string} text Of a control in the pane's own view. */
  async tap(text) {
    await this.stage.tap(PANE, text);
    await this.rest();
  }

  /**
   * @param {string} lane
   * @param {Record<string, string>} fields By label.
   */
  async fill(lane, fields) {
    for (const [label, text] of Object.entries(fields))
      await this.stage.surface(lane).frame().getByLabel(label, { exact: true }).fill(text);
  }

  async signIn(password = process.env.MAIL_PASSWORD ?? '') {
    await this.fill('inbox/login', { Password: password });
    await this.click('inbox/login', 'Sign in');
  }

  async rest() {
    await this.client.call('story.settle', { story: this.story, quietMs: 500 });
  }
}

/**
 * By the name of its scenario.
 * @type {Record<string, (player: MailPlayer) => Promise<void>>}
 */
export const MAIL_PLAYS = {
  async 'Sign in and out'(player) {
    await player.signIn('not the password');
    await player.signIn();
    await player.click('inbox', /Lunch on Friday/);
    await player.click('inbox', 'Sign out');
    await player.signIn();
  },

  async 'Read and reply'(player) {
    await player.signIn();
    await player.click('inbox', /Your talk is accepted/);
    await player.click('inbox', /Lunch on Friday/);
    await player.tap('Reply');
    await player.fill(`${PANE}/reply`, { Message: 'Noon is fine.' });
    await player.click(`${PANE}/reply`, 'Send');
    await player.click('inbox', /^Sent/);
    await player.click('inbox', /Re: Lunch/);
  },

  async 'Write a message'(player) {
    await player.signIn();
    await player.click('inbox', 'Compose');
    await player.fill(PANE, { To: 'chen', Subject: 'Filters', Message: 'May works for me.' });
    await player.click(PANE, 'Send');
    await player.fill(PANE, { To: 'chen@example.com' });
    await player.click(PANE, 'Send');
    await player.click('inbox', 'Compose');
    await player.click(PANE, 'Discard');
    await player.click('inbox', /^Sent/);
  },

  async 'Keep contacts'(player) {
    await player.signIn();
    await player.click('inbox', /Your talk is accepted/);
    await player.tap('Add to contacts');
    await player.click('inbox', 'Contacts');
    await player.tap('Bo Lindqvist');
    await player.tap('Remove');
    await player.tap('Dara Okafor');
    await player.tap('Write');
    await player.click(`${PANE}/letter`, 'Discard');
    await player.click('inbox', /Lunch on Friday/);
    await player.tap('Add to contacts');
    await player.click('inbox', 'Contacts');
  },
};
