import type { traceMethods } from '../../protocol/methods/traces.js';
import { toMermaid } from '../../reports/mermaid.js';
import { pictureOf } from '../../reports/report-data.js';
import { runJob } from '../jobs/run-job.js';
import { recordOptionsOf, storyToRecord, untilPagesAreRead } from '../scenarios/recording.js';
import { RecordedPasswords } from '../secrets/keep-passwords.js';
import type { MethodHandlers } from '../services.js';
import { exportPiece } from '../timeline/trace-export.js';
import { importPiece } from '../timeline/trace-import.js';

export const traceHandlers = {
  'trace.export': exportPiece,

  'trace.import': async ({ text, more = false }, services, { session }) => ({
    story: await importPiece(services, session, text, more),
  }),

  'story.compare': (params, { comparisons }) => comparisons.page(params),

  'story.mermaid': async ({ story }, { call, workspace }) => ({
    text: toMermaid(workspace.secrets.mask(await pictureOf(call, story))),
  }),

  'story.playwright': async ({ story }, services) => {
    const { workspace } = services;
    await untilPagesAreRead(services, story);
    const options = recordOptionsOf(workspace, new RecordedPasswords(services, story));
    const input = { ...options, story, named: workspace.settings.secrets };
    return { text: await runJob({ name: 'test', input, ...storyToRecord(services, story) }) };
  },
} satisfies MethodHandlers<typeof traceMethods>;
