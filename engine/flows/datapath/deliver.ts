// From a state table to the files of a result, whether the table was scheduled or edited.
import type { Diagnostic } from '../../base/diagnostics.ts';
import type { Program } from '../../ir/program.ts';
import type { Design } from '../../rtl/design.ts';
import { readHdl, type WrittenHdl, writeHdl } from '../../rtl/hdl.ts';
import { estimate } from '../../tech/estimate.ts';
import type { Harness, Verification } from '../../verify/index.ts';
import { storedFiles } from '../../verify/stored.ts';
import type { FlowResult } from '../flow.ts';
import { hardwareFiles, jsonFile } from '../output.ts';
import { CONTROLLER_FILE } from './edited/format.ts';
import { buildHardware, type Hardware } from './hardware/index.ts';
import { harnessOf, type OutputTiming } from './measure.ts';
import type { DatapathOptions } from './options.ts';
import type { Binding } from './prepare/ports.ts';
import { type DatapathReport, type Findings, reportOf, summaryOf, transfersOf } from './report.ts';
import type { StateTable } from './state-table.ts';

export interface Built {
  behaviour: Program;
  binding: Binding;
  table: StateTable;
  hardware: Hardware;
  written: WrittenHdl;
  /** What is checked is the text that the user gets, read back. */
  printed: Design;
  harness: Harness;
}

function legalHarness({ waits }: Harness, { top, ports, nameIn }: WrittenHdl, name: string): Harness {
  const [instance, register] = waits?.state ?? [];
  return {
    top,
    ports,
    waits: waits && { ...waits, state: [nameIn(name, instance), nameIn(`${name}_control`, register)] },
  };
}

export function buildAndPrint(
  behaviour: Program,
  binding: Binding,
  table: StateTable,
  timing: OutputTiming,
  options: DatapathOptions,
): Built {
  const hardware = buildHardware(behaviour.name, binding.ports, binding.datapath, table, options);
  const written = writeHdl(hardware.design, options.hdl);
  const harness = legalHarness(harnessOf(hardware, timing), written, behaviour.name);
  return { behaviour, binding, table, hardware, written, printed: readHdl(written.files, written.top), harness };
}

/** `controller` is the table as `.fsm` text. */
export function resultOf(
  built: Built,
  verification: Verification,
  findings: Omit<Findings, keyof Built | 'estimate'>,
  controller: string,
  diagnostics: Diagnostic[],
): FlowResult<DatapathReport> {
  const { behaviour, binding, table, hardware, written, harness } = built;
  const report = reportOf({ ...built, ...findings, estimate: estimate(hardware.design) });
  const files = [
    ...hardwareFiles(behaviour, written, harness, verification, findings.options.hdl),
    ...hardware.files,
    { path: CONTROLLER_FILE, text: controller },
    jsonFile('transfers.json', transfersOf(binding.datapath, table, hardware)),
    ...storedFiles(behaviour, harness),
    jsonFile('report.json', report),
  ];
  return { files, report, diagnostics, summary: summaryOf(report) };
}
