// Random commands against a real host, beside a model that is a map from names to what should be there.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyState, fold } from '../../../src-main/framework/state/fold.js';
import { runs } from '../../support/arbitraries.js';
import { facet, isAlive, moduleFiles, PUPPET, startHost, urlOf } from '../../support/harness.js';

const name = fc.constantFrom('p', 'q');
const module = fc.constantFrom('a', 'b');
const action = fc.constantFrom('one', 'two');
const add = fc.record({ name, action, handler: fc.option(module, { nil: undefined, freq: 2 }) });

const command = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({ kind: fc.constant('add'), adds: fc.array(add, { minLength: 1, maxLength: 4 }) }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom('remove', 'crash'), name }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constantFrom('stop', 'resume') }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('edit'), module, actions: fc.uniqueArray(action) }) },
);

const manifest = (actions: string[]) => facet(Object.fromEntries(actions.map((declared) => [declared, {}])));

test('random adds, removes, crashes, stops, resumes and manifest edits agree with the model', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(command, { minLength: 15, maxLength: 25 }), async (commands) => {
      const declared: Record<string, string[]> = { a: ['one'], b: ['one', 'two'] };
      const model = new Map<string, { module: string; live: boolean; received: number }>();
      const { host, client, call, instances } = await startHost({
        ...moduleFiles('a', { one: {} }, PUPPET),
        ...moduleFiles('b', { one: {}, two: {} }, PUPPET),
      });
      const story = 's';
      await call('story.create', { story });

      const predict = ({ name, action, handler }) => {
        const candidates = handler
          ? [handler]
          : Object.keys(declared).filter((module) => declared[module].includes(action));
        const there = model.get(name);
        if (candidates.length === 0) return { outcome: null };
        const reused = there?.live && candidates.includes(there.module);
        const life = reused ? there : { module: candidates[0], live: true, received: 0 };
        model.set(name, life);
        return {
          outcome: (reused && 'reused') || (there?.live ? 'replaced' : 'launched'),
          life,
          nth: ++life.received,
        };
      };

      for (const step of commands) {
        if (step.kind === 'add') {
          // Sent without waiting, so that they meet instances that are starting or being replaced.
          const sent = step.adds.map(({ name, ...intent }) => ({
            name,
            expected: predict({ name, ...intent }),
            forecast: call('story.forecast', { story, name, intent }),
            answer: client.addModule(story, name, intent).catch(({ status }) => status),
          }));
          for (const { name, expected, forecast, answer } of sent) {
            const { outcome, life, nth } = expected;
            expect(await forecast).toMatchObject({ outcome, url: life ? urlOf(life.module) : null });
            if (!life) expect(await answer).toBe('NO_MODULES_FOUND');
            else if ((await answer) !== 'MODULE_EXITED' || model.get(name) === life)
              expect(await answer).toMatchObject({ outcome, url: urlOf(life.module), result: { nth } });
          }
        } else if (step.kind === 'edit') {
          const file = `${step.module}/meta/${step.module}.cmx`;
          await call('file.save', {
            file,
            text: JSON.stringify(manifest(step.actions)),
            base: (await call('file.read', { file })).disk!.hash,
          });
          declared[step.module] = step.actions;
        } else if (step.kind === 'stop' || step.kind === 'resume') {
          await call(`story.${step.kind}`, { story });
          for (const [name, life] of model)
            if (life.live === (step.kind === 'stop'))
              model.set(name, { ...life, live: !life.live, received: 1 });
        } else {
          const there = model.get(step.name);
          const possible = step.kind === 'remove' ? there !== undefined : there?.live === true;
          const status = await call(`story.${step.kind}Module`, { story, path: [step.name] }).then(
            () => 'OK',
            (error) => error.status,
          );
          expect(status).toBe(possible ? 'OK' : 'INVALID_MOD');
          if (step.kind === 'remove') model.delete(step.name);
          else if (there) there.live = false;
        }

        const actual = await instances();
        const present = actual
          .filter(({ removed }) => !removed)
          .map(({ lane, url, state }) => [lane, url, state === 'running']);
        expect(present.sort()).toEqual(
          [...model].map(([name, { module, live }]) => [name, urlOf(module), live]).sort(),
        );
        for (const { lives, state, pid } of actual)
          expect(lives.flatMap((life) => life.pid ?? []).filter(isAlive)).toEqual(
            state === 'running' ? [pid] : [],
          );
      }

      await call('story.stop', { story });
      const { log } = host.services.framework.get(story);
      const refolded = emptyState();
      for (const event of await client.events(story)) fold(refolded, event);
      expect(refolded).toEqual(log.state);
      expect(refolded.unsettled.size).toBe(0);
      log.snapshot();
      expect(log.stateAt(log.state.seq)).toEqual(refolded);
      await host.close();
    }),
    { ...runs(4), endOnFailure: true },
  );
}, 1_800_000);
