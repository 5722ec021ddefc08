// Takes a behaviour and gives checked hardware for it, with its report.
import { type Diagnostic, InputError, warning } from '../../base/diagnostics.ts';
import type { Program } from '../../ir/program.ts';
import { readHdl, writeHdl } from '../../rtl/hdl.ts';
import { type Harness, type VerifyOptions, verify } from '../../verify/index.ts';
import { storedFiles } from '../../verify/stored.ts';
import {
  type CheckSummary,
  checkDiagnostics,
  mismatchText,
  summarize,
  uncheckedWarning,
} from '../../verify/summary.ts';
import type { FlowResult } from '../flow.ts';
import { BESIDE_GIVEN, hardwareFiles } from '../output.ts';
import { bestDesign } from './candidates.ts';
import type { Bound } from './design.ts';
import { unmetIntervals } from './loops.ts';
import type { HlsOptions } from './options.ts';
import { type HlsReport, structureOf } from './report.ts';
import type { Hardware } from './rtl/index.ts';

export type Checking = Pick<VerifyOptions, 'vectors' | 'source'>;

export interface Synthesized extends Omit<FlowResult<HlsReport>, 'summary'> {
  bound: Bound;
  hardware: Hardware;
}

export function synthesize(
  behaviour: Program,
  options: HlsOptions,
  checking: Checking = {},
  progress: (stage: string) => void = () => {},
): Synthesized {
  const { method, clock, hdl } = options;
  progress('scheduling');
  const { bound, hardware, estimated } = bestDesign(behaviour, options, checking.vectors);

  progress('checking');
  const written = writeHdl(hardware.design, hdl);
  const { waits } = hardware.harness;
  const state = waits?.state.map((name) => written.nameIn(behaviour.name, name)) ?? [];
  const harness: Harness = { top: written.top, ports: written.ports, waits: waits && { ...waits, state } };
  // What is checked is the text that the user gets, read back.
  const printed = readHdl(written.files, written.top);
  const verification = verify(behaviour, printed, harness, checking);
  const check = summarize(behaviour, verification);
  const diagnostics = [
    ...unmetPartitions(behaviour),
    ...unmetIntervals(bound),
    ...accept(behaviour, check),
    ...uncheckedWarning(behaviour, check),
  ];
  const beside = checking.vectors && verify(behaviour, printed, harness, { ...BESIDE_GIVEN, source: checking.source });
  if (beside) accept(behaviour, summarize(behaviour, beside));

  if (estimated.delay > clock) {
    const advice = 'give a longer --clock, unless logic synthesis shows that it fits';
    diagnostics.push(
      warning(behaviour.position, `the longest path is estimated at ${estimated.delay} ns, over the clock; ${advice}`),
    );
  }
  const report: HlsReport = {
    flow: 'hls',
    top: written.top,
    method,
    clock,
    hdl,
    ...structureOf(bound, hardware),
    estimate: estimated,
    renamed: written.renames,
    verification: check,
  };
  const files = [...hardwareFiles(behaviour, written, harness, verification, hdl), ...storedFiles(behaviour, harness)];
  return { files, report, diagnostics, bound, hardware };
}

function unmetPartitions({ memories }: Program): Diagnostic[] {
  return memories
    .filter(({ external, partition }) => external && partition)
    .map(({ name, position }) =>
      warning(position, `'${name}' is one memory port, and is not partitioned; pass its banks as separate arrays`),
    );
}

/** Wrong hardware is never handed over. Gives the check's warnings. */
function accept(behaviour: Program, check: CheckSummary): Diagnostic[] {
  if (check.mismatch) throw new Error(`the hardware differs from the behaviour at ${mismatchText(check.mismatch)}`);
  const found = checkDiagnostics(behaviour, check);
  if (found.some(({ severity }) => severity === 'error')) throw new InputError(found);
  return found;
}
