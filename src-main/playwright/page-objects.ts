// Page objects for the console. They go by roles and labels, as a person with a screen reader would.
import { expect, type FrameLocator, type Locator, type Page } from '@playwright/test';
import { escapeRegExp } from '../common/text/regexp.js';
import { quote } from '../common/text/words.js';
import type { IntentInput } from '../sdk/api/inputs.js';
import { asTyped } from './known-secrets.js';
import { inStep } from './test-steps.js';

async function showSection(page: Page, name: string): Promise<void> {
  await page.getByRole('tablist', { name: 'View' }).getByRole('tab', { name }).click();
}

/** The list of scenarios takes the place of the module index. */
async function showIndex(page: Page): Promise<void> {
  if (await page.getByRole('region', { name: 'Scenario list' }).isVisible()) await showSection(page, 'Story');
}

async function runCommand(page: Page, name: string): Promise<void> {
  await page.getByRole('button', { name: 'Commands' }).click();
  await page.getByRole('dialog').getByLabel('Command', { exact: true }).fill(name);
  await page.getByRole('option', { name, exact: true }).click();
}

function startingWith(text: string): RegExp {
  return new RegExp(`^${escapeRegExp(text)}`);
}

export class TimelinePanel {
  readonly grid: Locator;
  /** The rows in view, oldest first, without the lanes' heads and without `pageRows`. */
  readonly rows: Locator;
  /** The rows of what was done in pages, and of their faults. */
  readonly pageRows: Locator;
  readonly inspector: Locator;

  constructor(private readonly page: Page) {
    this.grid = page.getByRole('grid', { name: 'Timeline' });
    const all = this.grid.getByRole('rowgroup').getByRole('row');
    this.rows = all.and(page.locator(':not([data-kind=page])'));
    this.pageRows = all.and(page.locator('[data-kind=page]'));
    this.inspector = page.getByRole('region', { name: 'Inspector' });
  }

  /** The head of a lane, such as `list/directions`. It shows the module, and its pid or state. */
  lane(path: string): Locator {
    return this.grid.getByRole('button', { name: startingWith(`${path}: `) });
  }

  /** The rows of the intents sent to a lane. */
  intentsTo(path: string): Locator {
    return this.rows.filter({
      has: this.page.getByText(new RegExp(` to ${startingWith(path).source.slice(1)}$`)),
    });
  }

  filter(text: string): Promise<void> {
    return inStep(`Filter the timeline by ${quote(text)}`, async () => {
      await this.page.getByRole('searchbox', { name: 'Filter the timeline' }).fill(text);
    });
  }
}

export interface SurfaceLocator extends Locator {
  /** The inside of its page. Give the block's id if it has several. */
  frame(id?: string): FrameLocator;
}

export class StagePanel {
  readonly root: Locator;

  constructor(private readonly page: Page) {
    this.root = page.getByRole('region', { name: 'Stage' });
  }

  /** Shows the Stage above the timeline. */
  show(): Promise<void> {
    return inStep('Show the Stage', async () => {
      await this.page.getByRole('tab', { name: 'Both' }).click();
    });
  }

  surface(path: string): SurfaceLocator {
    const surface = this.root.getByRole('region', { name: `Surface ${path}`, exact: true });
    const frame = (id?: string): FrameLocator =>
      (id === undefined
        ? surface.locator('iframe')
        : surface.getByTitle(`Page ${id}`, { exact: true })
      ).contentFrame();
    return Object.assign(surface, { frame });
  }

  /** Clicks the button or list item that has this label or, if none has, the one that starts with it. */
  tap(path: string, text: string): Promise<void> {
    return inStep(`Tap ${quote(text)} in ${path} on the Stage`, async () => {
      await this.showIfHidden();
      const starting = this.surface(path)
        .getByRole('group')
        .getByRole('button', { name: startingWith(text) });
      const label = this.page.locator('span:first-child').and(this.page.getByText(text, { exact: true }));
      const named = starting.filter({ has: label });
      await this.scrollUntilDrawn(path, starting);
      await ((await named.count()) > 0 ? named : starting).click();
    });
  }

  type(path: string, label: string, text: string): Promise<void> {
    return inStep(`Type ${quote(text)} into ${quote(label)} in ${path} on the Stage`, async () => {
      await this.showIfHidden();
      const input = this.surface(path).getByRole('textbox', { name: label });
      await input.fill(asTyped(text));
      await input.press('Enter');
    });
  }

  /** A very long view draws only the lists that are in sight. */
  private async scrollUntilDrawn(path: string, wanted: Locator): Promise<void> {
    const lazyParts = this.surface(path).locator('[data-lazy]');
    await wanted.or(lazyParts).first().waitFor();
    for (const part of await lazyParts.all()) {
      if ((await wanted.count()) > 0) break;
      await part.scrollIntoViewIfNeeded();
      await part.locator('> *').waitFor({ state: 'attached' });
    }
    await wanted.first().waitFor();
  }

  private async showIfHidden(): Promise<void> {
    const alone = this.page.getByRole('tab', { name: 'Timeline', exact: true, selected: true });
    await this.root.or(alone).first().waitFor();
    if (await alone.isVisible()) await this.show();
  }
}

export interface ComposeOptions {
  name: string;
  /** The path of the instance to send as. */
  as?: string;
}

export class ComposerPanel {
  readonly root: Locator;
  readonly forecast: Locator;
  readonly answer: Locator;

  constructor(private readonly page: Page) {
    this.root = page.getByRole('region', { name: 'Intent composer' });
    this.forecast = this.root.getByRole('status', { name: 'Forecast' });
    this.answer = this.root.getByRole('status', { name: 'Answer' });
  }

  show(): Promise<void> {
    return inStep('Show the composer', async () => {
      await showSection(this.page, 'Story');
      await this.page.getByRole('tab', { name: 'Compose' }).click();
    });
  }

  field(name: 'Action' | 'Name' | 'Handler' | 'Send as'): Locator {
    return this.root.getByRole('combobox', { name, exact: true });
  }

  value(parameter: string): Locator {
    return this.root.getByRole('textbox', { name: `Value of ${parameter}`, exact: true });
  }

  /** A field of the form that a type's schema gives, such as `end.lat` or `guests[0].name`. */
  input(path: string): Locator {
    return this.root.getByLabel(path, { exact: true });
  }

  /** Puts a whole intent in the form, without sending it. */
  compose(intent: IntentInput, { name, as }: ComposeOptions): Promise<void> {
    return inStep(`Compose an intent for ${name}`, async () => {
      await this.show();
      const raw = this.root.getByRole('button', { name: 'Raw JSON' });
      if ((await raw.getAttribute('aria-pressed')) !== 'true') await raw.click();
      await this.root.getByRole('textbox', { name: 'Intent as JSON' }).fill(JSON.stringify(asTyped(intent)));
      // An intent that the form cannot hold stays as text, and the forecast says what is wrong with it.
      if (await raw.isEnabled()) await raw.click();
      await this.field('Name').fill(name);
      await this.page.keyboard.press('Escape');
      await this.field('Send as').selectOption(as ?? '');
    });
  }

  /** Sends what is in the form, and waits until it is handled or has failed. */
  send(): Promise<void> {
    return inStep('Send the intent', async () => {
      await this.root.getByRole('button', { name: 'Send', exact: true }).click();
      await expect(this.answer).toBeVisible();
      await expect(this.answer).not.toContainText('Waiting for the module');
    });
  }
}

export class IndexPanel {
  readonly root: Locator;
  readonly rows: Locator;

  constructor(private readonly page: Page) {
    this.root = page.getByRole('region', { name: 'Module index' });
    this.rows = this.root.getByRole('listitem');
  }

  module(name: string): Locator {
    return this.rows.filter({
      has: this.page.getByRole('button', { name: `Actions for ${name}`, exact: true }),
    });
  }

  /** Picks an item of a module's menu, such as "Open manifest". */
  choose(name: string, item: string | RegExp): Promise<void> {
    return inStep(`Choose ${String(item)} for ${name}`, async () => {
      await showIndex(this.page);
      await this.root.getByRole('button', { name: `Actions for ${name}`, exact: true }).click();
      await this.page.getByRole('menuitem', { name: item }).click();
    });
  }

  filter(text: string): Promise<void> {
    return inStep(`Filter the modules by ${quote(text)}`, async () => {
      await showIndex(this.page);
      await this.root.getByRole('searchbox', { name: 'Filter modules' }).fill(text);
    });
  }
}

export class EditorPanel {
  readonly root: Locator;
  /** The open file as the framework reads it, with its problems. */
  readonly summary: Locator;
  readonly input: Locator;

  constructor(private readonly page: Page) {
    this.root = page.getByRole('region', { name: 'Editor' });
    this.summary = page.getByRole('region', { name: 'As the framework reads it' });
    this.input = this.root.getByRole('textbox', { name: /^Editor for / });
  }

  /** Opens a file by its path in the workspace. */
  open(file: string): Promise<void> {
    return inStep(`Open ${file}`, async () => {
      await runCommand(this.page, `Open: ${file}`);
      await this.root.getByRole('textbox', { name: `Editor for ${file}` }).waitFor({ state: 'attached' });
    });
  }

  /** Pastes over the whole text. Typing it would have Monaco close brackets and indent on its own. */
  setText(text: string): Promise<void> {
    return inStep("Replace the editor's text", async () => {
      await this.input.focus();
      // Monaco goes by the user agent, which a device may set, and Playwright's ControlOrMeta by the system.
      const isMac = await this.page.evaluate<boolean>('navigator.userAgent.includes("Macintosh")');
      await this.page.keyboard.press(isMac ? 'Meta+A' : 'Control+A');
      await this.input.evaluate(pasteInto, text);
    });
  }

  save(): Promise<void> {
    return inStep('Save the file', async () => {
      const button = this.root.getByRole('button', { name: 'Save', exact: true });
      await button.click();
      await expect(button).toBeDisabled();
    });
  }
}

interface Clipboard {
  DataTransfer: new () => { setData(format: string, data: string): void };
  ClipboardEvent: new (type: string, init: object) => Event;
}

/** Runs in the page. */
function pasteInto(element: EventTarget, text: string): void {
  const page = globalThis as unknown as Clipboard;
  const clipboardData = new page.DataTransfer();
  clipboardData.setData('text/plain', text);
  element.dispatchEvent(new page.ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
}

const IN_A_PAGE = /http:\/\/\w+\.localhost\b/;

/** The console's window, in Electron or a browser. */
export class ConsoleWindow {
  readonly timeline: TimelinePanel;
  readonly stage: StagePanel;
  readonly composer: ComposerPanel;
  readonly index: IndexPanel;
  readonly editor: EditorPanel;
  readonly logs: Locator;
  readonly problems: Locator;
  /** Console errors and uncaught exceptions, CSP violations among them. Those of modules' pages are in their logs. */
  readonly errors: string[] = [];

  constructor(readonly page: Page) {
    this.timeline = new TimelinePanel(page);
    this.stage = new StagePanel(page);
    this.composer = new ComposerPanel(page);
    this.index = new IndexPanel(page);
    this.editor = new EditorPanel(page);
    this.logs = page.getByRole('list', { name: 'Log lines' });
    this.problems = page.getByRole('list', { name: 'Problems', exact: true });
    const note = (text: string, place: string): unknown => IN_A_PAGE.test(place) || this.errors.push(text);
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && note(message.text(), message.text() + message.location().url),
    );
    page.on('pageerror', ({ message, stack }) => {
      // An error with no frames, such as a syntax error, does not say where it is from.
      if (/\n\s+at /.test(stack ?? '') || page.frames().length === 1) note(stack ?? message, stack ?? '');
    });
  }

  show(section: 'Story' | 'Manifests' | 'Scenarios'): Promise<void> {
    return inStep(`Show ${section}`, () => showSection(this.page, section));
  }

  selectStory(id: string): Promise<void> {
    return inStep(`Select the story ${quote(id)}`, async () => {
      await this.show('Story');
      const listed = this.page.getByRole('list', { name: 'Stories' }).getByTitle(id, { exact: true });
      // The list leaves out the stories of scenarios, and draws only the rows in view.
      await ((await listed.isVisible()) ? listed.click() : runCommand(this.page, `Story: ${id}`));
    });
  }

  /** Waits until the workspace is on screen. */
  async ready(): Promise<void> {
    const list = this.index.root.or(this.page.getByRole('region', { name: 'Scenario list' }));
    await list.waitFor().catch(async (error: unknown) => {
      const size = await this.page
        .locator('html')
        .boundingBox({ timeout: 1000 })
        .catch(() => null);
      if (size && error instanceof Error)
        error.message += `\nThe window's page measures ${size.width} × ${size.height}.`;
      throw error;
    });
  }
}
