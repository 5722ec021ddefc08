// The report of full synthesis, for reading.
import type { ReactElement, ReactNode } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { counted } from '../../engine/base/wording.ts';
import type { LoopReport } from '../../engine/flows/hls/loops.ts';
import type { HlsReport } from '../../engine/flows/hls/report.ts';
import { sourceText } from '../../engine/verify/summary.ts';
import { SourceLink } from './SourceLink.tsx';
import { Check, Choice, Fact, FactTable, Figures, Items, Renamed } from './summary-parts.tsx';

function loopCells(run: Run, { position, pipelined, interval, iterations, latency, limit }: LoopReport): ReactNode[] {
  return [
    <SourceLink key="loop" run={run} at={position} />,
    interval === undefined ? '–' : `${interval}${iterations > 1 ? ` for ${iterations} iterations` : ''}`,
    pipelined ? `yes, ${counted(latency ?? 0, 'cycle')} long` : 'no',
    <span key="limit">
      {limit.text} {limit.position && <SourceLink run={run} at={limit.position} short />}
    </span>,
  ];
}

export function GeneratedSummary({ run }: { run: Run }): ReactElement {
  const report = run.result?.report as HlsReport;
  const { top, clock, method, verification, units, registers, memories, loops, functions = [] } = report;
  return (
    <div className="results-page">
      <Figures report={report} states={`for a clock of ${clock} ns`} />
      <dl className="summary-facts">
        <Fact name="Design">
          <code>{top}</code>, by the {method} method
        </Fact>
        <Fact name="Check">
          <Check run={run} check={verification} />
          {verification.source && <p>Against the source: {sourceText(verification.source)}.</p>}
        </Fact>
        <FactTable
          name="Loops"
          heads={['Loop', 'Interval', 'Pipelined', 'Limit']}
          rows={loops.map((loop) => loopCells(run, loop))}
        />
        <Items name="Units" items={units}>
          {({ name, width, operations }) => (
            <>
              <Choice run={run} text={name} focus={{ kind: 'part', name }} /> {counted(width, 'bit')},{' '}
              {counted(operations, 'operation')}
            </>
          )}
        </Items>
        <Fact name="Registers">
          {registers.count}, with {counted(registers.bits, 'bit')}, for {counted(registers.values, 'value')}
        </Fact>
        <FactTable
          name="Memories"
          heads={['Array', 'Kind', 'Words', 'Bits', 'Ports']}
          rows={memories.map(({ name, kind, depth, width, ports }) => [
            <code key="name">{name}</code>,
            kind,
            depth,
            width,
            ports || '–',
          ])}
        />
        <FactTable
          name="Functions"
          heads={['Function', 'Built as', 'Calls', 'Why']}
          rows={functions.map(({ name, position, inlined, callSites, reason }) => [
            <span key="name">
              <code>{name}</code> <SourceLink run={run} at={position} short />
            </span>,
            inlined ? 'inlined' : 'shared',
            callSites,
            reason,
          ])}
        />
        <Renamed names={report.renamed} />
      </dl>
    </div>
  );
}
