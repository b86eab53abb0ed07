import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { expect, onTestFinished, test, vi } from 'vitest';
import { toHtml } from '../../../src-main/reports/html/report.js';
import { toJunit } from '../../../src-main/reports/junit.js';
import { withReportData } from '../../../src-main/reports/report-data.js';
import { secretsOf } from '../../../src-main/scenario/runner/run-secrets.js';
import { FAILING_SUITE } from '../../support/failing-suite.js';
import {
  cli,
  moduleFiles,
  puppet,
  read,
  script,
  startHost,
  workspaceWith,
  writeFiles,
} from '../../support/harness.js';

async function failedRun() {
  const host = await startHost(FAILING_SUITE);
  const file = '3.scenario.yaml';
  const report = () => host.call('scenario.get', { file });
  await host.call('scenario.run', { file });
  await expect.poll(report).toMatchObject({ state: 'failed' });
  return { ...host, file, report: await report() };
}

test('a run whose story is gone still has its report, which says why it has no Stage', async () => {
  const { call, file, report } = await failedRun();
  expect((await call('scenario.report', { file })).html).toContain('Booked</p>');
  await call('story.delete', { story: report.story! });
  const { html } = await call('scenario.report', { file });
  expect(html).toContain('<mark>four</mark>');
  expect(html).toContain('The Stage cannot be shown');
  expect(html).not.toContain('<figure');
});

test("only a hex colour of a manifest gets into the report's styles", async () => {
  const { call, report } = await failedRun();
  const result = await withReportData(call, report, await secretsOf(call));
  const { surfaces, story } = result.picture!.stages.get(1)!;
  for (const instance of story.instances) instance.state = 'starting';
  Object.assign(surfaces[0], { view: null, placeholderColor: '#12ab34' });
  Object.assign(surfaces[1], {
    view: null,
    placeholderColor: '#fff;position:fixed;background:url(//x.invalid)',
  });
  const html = toHtml([result]);
  expect(html.match(/aria-label="Starting"[^>]*/g)).toEqual([
    'aria-label="Starting" style="background:#12ab34"',
    'aria-label="Starting"',
  ]);
});

test('no report holds a token, though marking takes texts apart, and --json has no pictures', () => {
  const leak = `const token = process.env.STORYSCOPE_TOKEN;
    (await import('node:fs')).writeFileSync('token', token);
    await module.show([{ type: 'text', text: token }]);
    return { said: 'The secret of this module is ' + token }`;
  const root = workspaceWith({
    ...puppet('a'),
    'a.scenario.yaml': {
      version: 1,
      steps: [
        {
          add: { name: 'x', ...script('a', leak) },
          expect: { result: { said: 'The secret of this module is sst_' } },
        },
      ],
    },
  });
  const { json } = cli(['test', '--json', '--html', 'r.html', '--junit', 'r.xml'], { cwd: root });
  expect(JSON.stringify(json)).not.toMatch(/"(picture|stages|surfaces)"/);
  for (const file of ['r.html', 'r.xml', json.scenarios[0].trace]) {
    expect(read(root, file)).toContain('[token]');
    expect(read(root, file)).not.toContain(read(root, 'a/token').slice(4, 16));
  }
});

test("a run that a mistake stops leaves no earlier run's reports, and names the command that fixes it", () => {
  const scenario = (key: string) => ({
    'a/a.scenario.yaml': `version: 1\nsteps:\n  - add: { name: x, action: a.run }\n    expect: { ${key}: launched }\n`,
  });
  const cwd = workspaceWith({ 'storyscope.json': {}, ...puppet('a'), ...scenario('outcome') });
  const reports = () => ['r.xml', 'r.html'].filter((file) => existsSync(join(cwd, file)));
  const run = () =>
    cli(['test', '..', '--junit', '../r.xml', '--html', '../r.html'], { cwd: join(cwd, 'a') });
  expect(run().status).toBe(0);
  expect(read(cwd, 'r.xml')).toMatch(/ file="a\.scenario\.yaml"[^]* classname="a\/a\.scenario\.yaml"/);
  expect(reports()).toHaveLength(2);
  writeFiles(cwd, scenario('outcmoe'));
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining('storyscope check --fix') });
  expect(reports()).toEqual([]);
});

test('the report says what is wrong with a scenario that has a mistake', async () => {
  const { root, call } = await failedRun();
  writeFiles(root, { 'slip.scenario.yaml': 'version: 1\nsteps:\n  - stpo: x\n' });
  await expect
    .poll(async () => (await call('scenario.report', {})).html)
    .toMatch(/slip\.scenario\.yaml:3.*stpo/);
});

test("a failure that follows a child's throw names its line, and takes few lines of the log", async () => {
  const parent = `await module.addModule('child', { action: 'boom' }).catch(() => {}); return { list: [1, 2, 3] }`;
  const steps = [{ add: { name: 'x', ...script('a', parent) }, expect: { result: { list: [] } } }];
  const { call, logs } = await startHost({
    ...puppet('a'),
    ...moduleFiles(
      'boom',
      { boom: {} },
      "import { startModule } from 'storyscope/sdk';\nstartModule({ onIntent() { throw new Error('no'); } });",
    ),
    'a.scenario.yaml': JSON.stringify({ version: 1, steps }),
  });
  const report = () => call('scenario.get', { file: 'a.scenario.yaml' });
  await call('scenario.run', { file: 'a.scenario.yaml' });
  await expect.poll(report).toMatchObject({ state: 'failed' });
  const {
    story,
    steps: [step],
  } = await report();
  expect(step.failure!.message).toMatch(/\nThrown at boom\/main\.mjs:2$/);
  await expect.poll(() => logs(story!)).toContain('Actual: { "list": [ 1, 2, 3 ] }');
});

test('JUnit gives each case a name of its own, the attributes that Jenkins asks for, and a trace that CI can find', async () => {
  const { report } = await failedRun();
  const check = { ...report.steps[0], manual: true, title: 'Tidy?', state: 'skipped' as const };
  const result = { ...report, steps: [...report.steps, check, check], trace: join('out', 'a.trace.jsonl') };
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true });
  const repeated = () =>
    parser.parse(toJunit(Array(2).fill({ ...result, classname: report.file }))).testsuites;
  onTestFinished(() => void vi.unstubAllEnvs());

  vi.stubEnv('CI_PROJECT_DIR', '');
  const { testsuite: suites, ...attributes } = repeated();
  expect(attributes).toEqual({ name: 'storyscope', tests: '6', failures: '2', errors: '0' });
  expect(suites).toMatchObject(Array(2).fill({ tests: '3', failures: '1', errors: '0', skipped: '2' }));
  expect(suites.flatMap(({ testcase }) => testcase.map(({ name }) => name))).toEqual(
    ['Dinner', 'Dinner (run 2)'].flatMap((name) => [name, `${name}: Tidy?`, `${name}: Tidy? #2`]),
  );
  expect(suites[0].testcase[0]['system-out']).toBe(`[[ATTACHMENT|${resolve(result.trace)}]]`);
  vi.stubEnv('CI_PROJECT_DIR', resolve('out'));
  expect(repeated().testsuite[0].testcase[0]['system-out']).toBe('[[ATTACHMENT|a.trace.jsonl]]');
  expect(repeated().testsuite[0].file).toBe(`../${report.file}`);
});
