import { append } from '../../common/collections.js';
import { quote } from '../../common/text/words.js';
import { fileError, invalidCommand } from '../../protocol/errors.js';
import type { Plan } from '../../scenario-format/plan.js';
import { isSharedSteps } from '../../scenario-format/read-scenario.js';
import type { Catalog } from '../../workspace/catalog/catalog.js';

export interface ScenarioRef {
  file: string;
  row?: number | null;
}

/** What has a result of its own: a scenario, or one row of one. */
export interface ListedScenario {
  key: string;
  file: string;
  /** Undefined if the file has errors; `problem` is then the first. */
  plan: Plan | undefined;
  problem: string;
}

const cache = new WeakMap<Catalog, ListedScenario[]>();

export function listedScenariosOf(catalog: Catalog): ListedScenario[] {
  const entries =
    cache.get(catalog) ??
    catalog.files.flatMap(({ kind, path, plans = [undefined], diagnostics }) => {
      if (kind !== 'scenario' || isSharedSteps(path)) return [];
      const file = catalog.relative(path);
      const error = diagnostics.find(({ severity }) => severity === 'error');
      const problem = `${file}:${error?.line}:${error?.column}: ${error?.message}`;
      return plans.map((plan) => ({ key: JSON.stringify([file, plan?.row ?? null]), file, plan, problem }));
    });
  cache.set(catalog, entries);
  return entries;
}

export function entryOf(catalog: Catalog, { file, row }: ScenarioRef): ListedScenario {
  const rows = listedScenariosOf(catalog).filter((entry) => entry.file === file);
  const found = rows[rows[0]?.plan && row ? row - 1 : 0];
  if (found) return found;
  throw fileError(
    rows.length > 0 ? `${quote(file)} has no row ${row}.` : `The workspace has no scenario ${quote(file)}.`,
  );
}

export function planOf({ plan, problem }: ListedScenario): Plan {
  if (plan) return plan;
  throw invalidCommand(problem);
}

const usersCache = new WeakMap<Catalog, Map<string, string[]>>();

/** For each file, the scenarios that run its steps. */
function usersOfFiles(catalog: Catalog): Map<string, string[]> {
  const known = usersCache.get(catalog);
  if (known) return known;
  const users = new Map<string, string[]>();
  for (const plan of catalog.files.flatMap(({ plans }) => plans?.[0] ?? []))
    for (const file of new Set(plan.steps.map((step) => step.file))) append(users, file, plan.file);
  usersCache.set(catalog, users);
  return users;
}

/** The files with steps of this scenario that other scenarios run too. */
export function sharedFiles(
  catalog: Catalog,
  { file: own }: ListedScenario,
): { file: string; scenarios: string[] }[] {
  return [...usersOfFiles(catalog)]
    .filter(([, users]) => users.length > 1 && users.includes(own))
    .map(([file, users]) => ({ file, scenarios: users.filter((user) => user !== own) }));
}
