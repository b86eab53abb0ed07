import { parseJson } from '../ui/parse-json';

export type Layout = 'timeline' | 'stage' | 'both';

/** Where the user is in the window. */
export interface Navigation {
  screen: 'story' | 'manifests' | 'scenarios';
  /** On the Scenarios screen, `compose` shows the steps. */
  side: 'compose' | 'inspect';
  drawer: 'logs' | 'problems';
  /** Empty until the user chooses. */
  storyLayout: Layout | '';
  scenarioLayout: Layout;
  indexBy: 'module' | 'action' | 'type';
  story: string;
  scenario: string;
  scenarioRow: string;
  /** On the Scenarios screen, the file is shown in place of the run's story. */
  editingScenario: boolean;
  /** The editor's tabs. */
  files: string[];
  activeFile: string;
}

const KEY = 'storyscope.v1.navigation';

/** Earlier releases kept these members under a key each, after `storyscope.v1.`. */
const OLD_KEYS = {
  drawer: 'drawer',
  storyLayout: 'layout',
  scenarioLayout: 'scenario-layout',
  indexBy: 'index-by',
  story: 'story',
  scenario: 'scenario',
  scenarioRow: 'scenario-row',
};

function readSaved(): Record<string, unknown> {
  const text = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
  if (text !== null) return { ...parseJson<object>(text).value };
  return Object.fromEntries(
    Object.entries(OLD_KEYS).map(([member, key]) => [member, localStorage.getItem(`storyscope.v1.${key}`)]),
  );
}

/** The first choice is the default. */
const oneOf = <const T extends string>(value: unknown, ...choices: [T, ...T[]]): T =>
  choices.find((choice) => choice === value) ?? choices[0];
const asText = (value: unknown): string => (typeof value === 'string' ? value : '');

/** The saved navigation. If it was saved in another workspace, only its layout is used. */
export function loadNavigation(root: string): Navigation {
  const saved = readSaved();
  const own = (saved.root ?? root) === root ? saved : {};
  return {
    drawer: oneOf(saved.drawer, 'logs', 'problems'),
    storyLayout: oneOf(saved.storyLayout, '', 'timeline', 'stage', 'both'),
    scenarioLayout: oneOf(saved.scenarioLayout, 'both', 'timeline', 'stage'),
    indexBy: oneOf(saved.indexBy, 'module', 'action', 'type'),
    screen: oneOf(own.screen, 'story', 'manifests', 'scenarios'),
    side: oneOf(own.side, 'compose', 'inspect'),
    story: asText(own.story),
    scenario: asText(own.scenario),
    scenarioRow: asText(own.scenarioRow),
    editingScenario: own.editingScenario === true,
    files: Array.isArray(own.files) ? own.files.map(asText) : [],
    activeFile: asText(own.activeFile),
  };
}

/** Each browser tab reloads with its own navigation, and a new window starts with the latest. */
export function saveNavigation(root: string, navigation: Navigation): void {
  for (const storage of [sessionStorage, localStorage])
    storage.setItem(KEY, JSON.stringify({ root, ...navigation }));
}
