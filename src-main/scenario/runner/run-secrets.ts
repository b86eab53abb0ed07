import { Secrets } from '../../common/secrets/secrets.js';
import type { Call } from '../../protocol/methods/index.js';
import type { Plan } from '../../scenario-format/plan.js';
import { expressionOf, isSecretReference } from '../../scenario-format/secret-references.js';
import { referencesIn } from '../../scenario-format/variables.js';

export async function secretsOf(call: Call): Promise<Secrets> {
  return new Secrets((await call('secrets.list', {})).values);
}

/** The value of each `${env.…}` in a plan. It throws, with the name, if a secret is not set. */
export function secretVariables(
  { steps, stubs, profile, defaults, cells }: Plan,
  secrets: Secrets,
): Map<string, string> {
  if (Object.keys(secrets.values).length === 0) return new Map();
  const scopes = new Set(steps.flatMap((planned) => planned.scopes));
  const own = [defaults, cells, ...[...scopes].map((scope) => scope.defaults)];
  const written = [steps.map(({ step }) => step), stubs, profile, own, [...scopes].map(({ given }) => given)];
  const references = referencesIn(written).filter(
    (name) => isSecretReference(name) && !own.some((variables) => Object.hasOwn(variables, name)),
  );
  return new Map(references.map((name) => [name, secrets.valueOf(expressionOf(name))]));
}
