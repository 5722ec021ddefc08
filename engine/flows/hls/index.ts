// Full synthesis: a behaviour in; a datapath, its controller and their RTL out, checked.
import { readReference, readWholeBehaviour } from '../../front/behaviour.ts';
import { parseVectors } from '../../verify/index.ts';
import { type Flow, reporter } from '../flow.ts';
import { jsonFile } from '../output.ts';
import { withUsualNames } from '../process.ts';
import { HLS_OPTIONS, type HlsOptions } from './options.ts';
import { type HlsReport, summaryOf } from './report.ts';
import { synthesize } from './synthesize.ts';
import { viewFiles } from './view/index.ts';
import { traceGenerated } from './view/trace.ts';

export const hlsFlow: Flow<HlsOptions, HlsReport> = {
  name: 'hls',
  title: 'A datapath and its controller',
  options: HLS_OPTIONS,
  async run(inputs, options, context) {
    const progress = reporter(context);
    progress('reading');
    const read = await readWholeBehaviour(inputs.sources, { ...options, stackDepth: options.stack }, context);
    const behaviour = withUsualNames(read.program);
    const vectors = inputs.vectors && parseVectors(inputs.vectors, behaviour);
    const source = await readReference(inputs.sources, options, context, behaviour);
    const made = synthesize(behaviour, options, { vectors, source }, progress);
    const { functions, folded, stack } = read;
    const report = { ...made.report, functions, folded, stack };
    const summary = summaryOf(report);
    progress('drawing');
    const views = await viewFiles({ ...made, report, behaviour, sources: inputs.sources, options, summary }, context);
    return {
      files: [...made.files, ...views, jsonFile('report.json', report)],
      report,
      diagnostics: [...read.diagnostics, ...made.diagnostics],
      summary,
    };
  },
  trace: traceGenerated,
};
