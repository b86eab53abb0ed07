// Writes recorded steps as a Playwright test.
import { actionOf } from '../../automation/steps/index.js';
import { takeName } from '../../common/text/names.js';
import { pathOf } from '../../framework/paths.js';
import type { Expectation, ExpectationKey, Step } from '../../scenario-format/definition.js';
import { expressionOf, isSecretReference } from '../../scenario-format/secret-references.js';
import { expectationsOf, isAnswered, namedBy, subjectOf } from '../../scenario-format/steps.js';
import { savedBy } from '../../scenario-format/variable-checks.js';
import {
  ANY_NAME,
  mapStrings,
  REFERENCE,
  referencesIn,
  soleReferenceOf,
  substitute,
} from '../../scenario-format/variables.js';
import { GAP } from '../../scenario-format/wildcards.js';
import { keysIn } from '../expectations/resolve.js';
import type { MatcherCall, Written } from '../expectations/kind.js';
import { kindOfExpectation } from '../expectations/kinds/index.js';
import type { Recorded } from '../recorder/record.js';
import { callText, escaped, Expression, isIdentifier, options, singleQuoted } from './javascript-text.js';

const TAKEN = `test expect host story answer arguments eval undefined await break case catch class const continue debugger default
  delete do else enum export extends false finally for function if implements import in instanceof interface let new null package
  private protected public return static super switch this throw true try typeof var void while with yield`;

/** Whether the fixtures' own calls cannot say it: it saves a value, finds something by a wildcard, or expects a passing view or a sound story. */
function needsScenarioStep(step: Step): boolean {
  const expectations = expectationsOf(step);
  return (
    savedBy({ expect: step.expect }).length > 0 ||
    referencesIn([{ ...step, expect: null }, expectations.map(({ instance }) => instance)]).includes(
      ANY_NAME,
    ) ||
    expectations.some(({ sound }) => sound) ||
    // Only the host has the secrets of `.env`.
    referencesIn(step).some(isSecretReference) ||
    (step.wait === false && expectations.some(({ view }) => view))
  );
}

class TestWriter {
  /** The constants that stand for instances, by their paths. */
  readonly instances = new Map<string, string>();
  private readonly entities = new Map<string, string>();
  private readonly taken = new Set(TAKEN.split(/\s+/));

  statements(step: Step): string[] {
    if (needsScenarioStep(step)) {
      const withEntities = mapStrings(step, (text) => {
        const entity = this.entities.get(soleReferenceOf(text) ?? '');
        return entity === undefined ? text : new Expression(entity);
      });
      return [`await ${callText('story.step', withEntities)}`];
    }
    const subject = subjectOf(step) ?? '';
    const expectations = expectationsOf(step);
    const own = expectations.find(({ instance }) => instance === undefined) ?? {};
    const action = this.action(step);
    const isOwnAnswer = isAnswered(step) && step.wait !== false;
    const checks = expectations.flatMap((one) => {
      // An action's failure is its rejection, and a tap's result is not that of an intent.
      const { fails, result } =
        one === own && isOwnAnswer ? { fails: undefined, result: step.add && one.result } : one;
      return this.matchers({ ...one, fails, result }, this.instance(one.instance ?? subject));
    });
    const resizes = (step.sizes ?? []).map(
      ({ in: lane, width, height, page }) =>
        `await ${callText(`${this.instance(lane)}.resizePage`, width, height, ...options({ page }))}`,
    );
    const rest = [...resizes, ...checks];
    if (step.entity) return [`const ${this.entities.get(step.entity.name)} = await ${action}`];
    if (isOwnAnswer && own.fails)
      return [`await expect(${action}).rejects.${callText('toMatchObject', { status: own.fails })}`, ...rest];
    if (!isOwnAnswer || step.add || own.result === undefined || own.result === null)
      return [`await ${action}`, ...rest];
    const matcher = typeof own.result === 'object' ? 'toMatchObject' : 'toEqual';
    return [callText(`expect(await ${action}).${matcher}`, this.value(own.result)), ...rest];
  }

  private action(step: Step): string {
    if (step.entity) this.entities.set(step.entity.name, this.freeName(step.entity.name));
    const action = actionOf(this.value(step) as Step);
    if (!action) throw new Error('A recorded step has no action.');
    const call = action.kind.toCall(action.given, step.wait);
    const named = namedBy(step, 'instance');
    const handle = named === undefined ? 'story' : this.instance(named);
    return callText(`${handle}.${call.method}`, ...(call.values ?? []), ...options(call.options ?? {}));
  }

  /** The intents come first: until they have arrived, the rest would be held against earlier ones. */
  private matchers(expectation: Expectation, instance: string): string[] {
    const given = this.value(expectation) as Expectation;
    const callsFor = <Key extends ExpectationKey>(key: Key): MatcherCall[] =>
      kindOfExpectation(key).toMatchers?.(given[key] as Written<Key>, given) ?? [];
    return keysIn(given)
      .sort((a, b) => Number(b === 'intents') - Number(a === 'intents'))
      .flatMap(callsFor)
      .map(([matcher, ...values]) => `await ${callText(`expect(${instance}).${matcher}`, ...values)}`);
  }

  private instance(lane: string): string {
    const path = this.text(lane);
    if (path instanceof Expression) return `story.instance(${path.text})`;
    const name = this.instances.get(path) ?? this.freeName(pathOf(path).at(-1) ?? '');
    this.instances.set(path, name);
    return name;
  }

  private freeName(words: string): string {
    const joined = words.replace(/[^A-Za-z\d]+(.?)/g, (_, next: string) => next.toUpperCase());
    const stem = isIdentifier(joined) ? joined : `instance${joined.replace(/\W/g, '')}`;
    return takeName(stem, this.taken);
  }

  value(written: unknown): unknown {
    return mapStrings(written, (text) => this.text(text));
  }

  private variable(name: string): string {
    if (isSecretReference(name)) return singleQuoted(`[secret:${expressionOf(name)}]`);
    return (
      this.entities.get(name) ?? `story.saved${isIdentifier(name) ? `.${name}` : `[${singleQuoted(name)}]`}`
    );
  }

  /** A variable becomes an expression, and a wildcard a matcher. */
  private text(written: string): string | Expression {
    const sole = soleReferenceOf(written);
    const names = referencesIn(written);
    if (sole !== undefined)
      return new Expression(sole === ANY_NAME ? 'expect.anything()' : this.variable(sole));
    if (names.length === 0) return substitute(written, new Map());
    // Splitting gives text and references in turn; the latter is undefined for a literal "${".
    const parts = written.split(REFERENCE) as (string | undefined)[];
    const isPattern = names.includes(ANY_NAME);
    const isName = (place: number): boolean => place % 2 === 1;
    const spelled = parts.map((part, place) => {
      if (isName(place) && part !== undefined) return isPattern ? GAP : `\${${this.variable(part)}}`;
      const text = escaped(part ?? '${');
      return isPattern ? text.replace(/[$()*+./?[\]^{|}]/g, '\\$&') : text.replace(/[`$]/g, '\\$&');
    });
    return new Expression(
      isPattern ? `expect.stringMatching(/^${spelled.join('')}$/s)` : `\`${spelled.join('')}\``,
    );
  }
}

/** `named` are the secrets of the settings. */
export function toPlaywrightTest(
  story: string,
  workspace: string,
  { steps, stubs, profile, drawPages, secrets, notes: recordedNotes }: Recorded,
  named: string[],
): string {
  const notes = [
    ...recordedNotes,
    ...secrets
      .filter((name) => !named.includes(name))
      .map(
        (name) =>
          `It types a password. Add ${name} to the "secrets" of storyscope.json, and set that environment variable.`,
      ),
  ];
  const writer = new TestWriter();
  const body = steps.map((step) => writer.statements(JSON.parse(JSON.stringify(step)) as Step));
  const setUp = [
    ...Object.entries(writer.value(stubs ?? {}) as object).map(
      (stub) => `await ${callText('host.stub', ...stub)}`,
    ),
    `const story = ${callText('host.story', story)}`,
    ...[...writer.instances].map(([path, name]) => `const ${name} = ${callText('story.instance', path)}`),
  ];
  return `import { expect, test } from 'storyscope/playwright';

// Before you commit this, make the path relative to where Playwright is run.
${callText('test.use', { workspace, drawPages, profile: writer.value(profile) })};

${notes.map((note) => `// ${escaped(note)}\n`).join('')}test(${singleQuoted(story)}, async ({ host }) => {
${[setUp, ...body].map((statements) => statements.map((statement) => `  ${statement};\n`).join('')).join('\n')}});
`;
}
