// The one shape that every flow has. The command line and the workbench are driven from the list in index.ts.
import type { ZodMiniType } from 'zod/mini';
import type { Diagnostic, SourceFile } from '../base/diagnostics.ts';
import type { Surroundings } from '../front/behaviour.ts';
import type { OutputFile } from '../rtl/hdl.ts';
import type { Trace, TraceRequest } from './trace.ts';

export interface Progress {
  stage: string;
  /** How far that stage has come, from 0 to 1, if that is known. */
  fraction?: number;
}

export interface FlowContext extends Surroundings {
  onProgress?(progress: Progress): void;
  /** It is looked at whenever progress is reported. */
  signal?: { throwIfAborted(): void };
}

export interface FlowInputs {
  sources: SourceFile[];
  datapath?: SourceFile;
  vectors?: SourceFile;
}

/** Plain JSON data. */
export interface FlowResult<Report = unknown> {
  /** With paths within the output folder; `report.json` is one of them. */
  files: OutputFile[];
  report: Report;
  /** Warnings and notes. Errors are thrown, as an `InputError`. */
  diagnostics: Diagnostic[];
  /** A few lines for the terminal. */
  summary: string[];
}

export interface Flow<Options = unknown, Report = unknown> {
  name: string;
  title: string;
  /** Checks options, and fills in the defaults. */
  options: ZodMiniType<Options>;
  run(inputs: FlowInputs, options: Options, context: FlowContext): Promise<FlowResult<Report>>;
  /** Simulates the hardware of a result, which was made from `inputs`. Bad values are refused with an `InputError`. */
  trace?(result: FlowResult, inputs: FlowInputs, request: TraceRequest): Trace;
}

export function reporter({ signal, onProgress }: FlowContext): (stage: string, fraction?: number) => void {
  return (stage, fraction) => {
    signal?.throwIfAborted();
    onProgress?.({ stage, fraction });
  };
}
