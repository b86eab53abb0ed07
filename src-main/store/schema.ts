/**
 * Each entry takes the database from one `user_version` to the next. Released entries never change:
 * a new format is a new entry.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE store.stories (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    trace TEXT  -- for a story opened from a trace: its modules, as JSON
  );

  -- Here and below, id and settles are keys: story * 2^32 + a number within the story.
  CREATE TABLE store.events (
    id INTEGER PRIMARY KEY,
    row INTEGER,      -- its place on the timeline, if it has one
    settles INTEGER,  -- for a result: the delivery that it answers
    brief TEXT,       -- for a large event: the same with its payloads cut to previews
    body TEXT NOT NULL
  );
  CREATE INDEX store.late_results ON events (settles) WHERE id - settles > 256;

  CREATE TABLE store.snapshots (
    id INTEGER PRIMARY KEY,
    version INTEGER NOT NULL,
    state TEXT NOT NULL
  );

  CREATE TABLE store.logs (
    id INTEGER PRIMARY KEY,
    time REAL NOT NULL,
    lane TEXT NOT NULL,
    stream TEXT NOT NULL,
    text TEXT NOT NULL
  );

  CREATE TABLE store.dropped_logs (
    story INTEGER NOT NULL,
    lane TEXT NOT NULL,
    lines INTEGER NOT NULL,
    PRIMARY KEY (story, lane)
  );

  CREATE TABLE store.drafts (
    file TEXT PRIMARY KEY,
    text TEXT NOT NULL,  -- as a JSON string, which carries any text whole
    base TEXT
  );
  `,
  `
  CREATE TABLE store.results (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    scenario TEXT NOT NULL,  -- its file and row, as JSON
    summary TEXT NOT NULL,   -- what a list needs of it, as JSON
    report TEXT NOT NULL
  );
  `,
  // No table changes, but an earlier version would misread a body that is a patch: see event-bodies.ts.
  'SELECT 1',
  // Earlier formats kept a story's failure as line 0 of its logs. They kept verdicts within results, from which
  // host/scenarios/tracking/earlier-formats.ts fills the two new tables.
  `
  ALTER TABLE store.stories ADD COLUMN failure TEXT;  -- why the scenario or test that played it failed, as JSON
  ALTER TABLE store.stories ADD COLUMN profile INTEGER DEFAULT 0;  -- 0 is the console's; null is the story's own id
  ALTER TABLE store.stories ADD COLUMN hosts_agents INTEGER NOT NULL DEFAULT 0;
  UPDATE stories SET failure = (SELECT text FROM logs WHERE logs.id = stories.id << 32);
  DELETE FROM logs WHERE id IN (SELECT id << 32 FROM stories);

  CREATE TABLE store.tracked_files (
    id INTEGER PRIMARY KEY,
    outline TEXT NOT NULL  -- as JSON; results.scenario is now the id of one of its rows
  );

  CREATE TABLE store.failed_checks (
    scenario TEXT NOT NULL,
    number INTEGER NOT NULL,
    note TEXT NOT NULL,  -- as a JSON string
    PRIMARY KEY (scenario, number)
  )
  `,
];

/** A result within this many events of its delivery is found by scanning; `late_results` has the others. */
export const NEAR = 256;

const STORY_SPAN = 2 ** 32;

/** One integer key for a story and a number within it, so a story's rows lie together and in order. */
export function rowKey(story: number, within: number): number {
  return story * STORY_SPAN + Math.min(within, STORY_SPAN - 1);
}

export function withinStory(key: number): number {
  return key % STORY_SPAN;
}
