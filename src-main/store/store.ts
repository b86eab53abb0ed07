import { quote } from '../common/text/words.js';
import type { JournalFacts, Journals } from '../framework/host-interfaces.js';
import { invalidStory } from '../protocol/errors.js';
import type { Module } from '../protocol/schemas/modules.js';
import type { StoryFailure } from '../protocol/schemas/stories.js';
import { Database } from './database.js';
import { FileDrafts } from './drafts.js';
import { EventBodies } from './event-bodies.js';
import { Results } from './results.js';
import { StoryJournal } from './story-journal.js';
import { StoryLogs } from './story-logs.js';
import { TimelineRows } from './timeline-rows.js';
import { TrackedFiles } from './tracked-files.js';
import { Verdicts } from './verdicts.js';

export interface StoredStory {
  journal: StoryJournal;
  rows: TimelineRows;
  logs: StoryLogs;
  /** Why the scenario or test that played the story failed. */
  failure?: StoryFailure;
}

type StoryRow = {
  id: number;
  name: string;
  trace: string | null;
  failure: string | null;
  profile: number | null;
  hosts_agents: number;
};

/** In the place of a trace's modules, until `finishTrace` says that all of the trace is stored. */
const UNFINISHED_TRACE = 'null';

const parsed = <T>(json: string | null): T | undefined =>
  json === null ? undefined : (JSON.parse(json) as T);

/** All that a workspace keeps between runs. */
export class Store implements Journals {
  readonly database: Database;
  readonly drafts: FileDrafts;
  readonly results: Results;
  readonly trackedFiles: TrackedFiles;
  readonly verdicts: Verdicts;
  private readonly bodies: EventBodies;
  private readonly stories = new Map<string, StoredStory>();

  constructor(file: string) {
    this.database = new Database(file);
    this.bodies = new EventBodies(this.database);
    this.drafts = new FileDrafts(this.database);
    this.results = new Results(this.database);
    this.trackedFiles = new TrackedFiles(this.database);
    this.verdicts = new Verdicts(this.database);
  }

  existing(): Map<string, StoryJournal> {
    const rows = this.database.all<StoryRow>('SELECT * FROM stories ORDER BY id');
    const journals = new Map<string, StoryJournal>();
    for (const { id, name, trace, failure, profile, hosts_agents } of rows) {
      const facts = {
        trace: parsed<Module[]>(trace),
        profile: profile ?? id,
        hostsAgents: hosts_agents === 1,
      };
      const journal = this.track(name, id, facts, parsed(failure));
      if (trace === UNFINISHED_TRACE) journal.delete();
      else journals.set(name, journal);
    }
    return journals;
  }

  create(name: string, { trace, profile, hostsAgents }: Partial<JournalFacts>): StoryJournal {
    const id = this.database.write(
      'INSERT INTO stories (name, trace, profile, hosts_agents) VALUES (?, ?, ?, ?)',
      name,
      trace ? UNFINISHED_TRACE : null,
      profile ?? null,
      hostsAgents ? 1 : 0,
    );
    this.database.requireWritable();
    return this.track(name, id, { trace, profile: profile ?? id, hostsAgents });
  }

  find(name: string): StoredStory | undefined {
    return this.stories.get(name);
  }

  story(name: string): StoredStory {
    const story = this.stories.get(name);
    if (story) return story;
    throw invalidStory(`There is no story ${quote(name)}.`);
  }

  /** Only a story's first failure is kept, since later ones follow from it. `latest` is the story's last event. */
  noteFailure(name: string, given: StoryFailure, latest: number): void {
    const story = this.story(name);
    if (story.failure) return;
    const until = Math.min(given.until ?? latest, latest);
    story.failure = { ...given, until, seq: Math.min(given.seq ?? until, until) };
    this.database.write(
      'UPDATE stories SET failure = ? WHERE id = ?',
      JSON.stringify(story.failure),
      story.journal.id,
    );
  }

  private track(name: string, id: number, facts: JournalFacts, failure?: StoryFailure): StoryJournal {
    const journal = new StoryJournal(this.database, this.bodies, id, facts, () => this.stories.delete(name));
    this.stories.set(name, {
      journal,
      rows: new TimelineRows(this.database, id),
      logs: new StoryLogs(this.database, id),
      failure,
    });
    return journal;
  }
}
