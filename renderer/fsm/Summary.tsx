// The report of the `fsm` flow, for reading.
import type { ReactElement } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { append } from '../../engine/base/groups.ts';
import { counted } from '../../engine/base/wording.ts';
import type { FsmReport } from '../../engine/flows/fsm/report.ts';
import { numberText } from '../results/figures.ts';
import { EstimateFigures, Fact, FactTable, Figure, Renamed } from '../results/summary-parts.tsx';
import { reveal, workbench } from '../state/store.ts';

function minimizing({ minimized, optimal, originalStates, lowerBound }: FsmReport): string {
  if (!minimized) return 'not minimized';
  return `of ${originalStates}; ${optimal ? 'the fewest possible' : `at least ${lowerBound} are needed`}`;
}

export function MachineSummary({ run }: { run: Run }): ReactElement {
  const report = run.result?.report as FsmReport;
  const { top, hdl, encoding, minimized, codes, checked, stateMap } = report;
  const originals = new Map<string, string[]>();
  for (const [original, states] of Object.entries(stateMap))
    for (const name of states) append(originals, name, original);
  const dropped = Object.keys(stateMap).filter((name) => stateMap[name].length === 0);
  return (
    <div className="results-page">
      <div className="summary-figures">
        <Figure name="States" value={numberText(report.states)} about={minimizing(report)} />
        <Figure name="State bits" value={numberText(Object.values(codes)[0].length)} about={`in ${encoding} code`} />
        <EstimateFigures {...report.estimate} />
      </div>
      <dl className="summary-facts">
        <Fact name="Design">
          <code>{top}</code>, in {hdl === 'vhdl' ? 'VHDL' : 'Verilog'}.{' '}
          {!workbench().isReadOnly && (
            <button type="button" className="shell-link" onClick={() => reveal({ kind: 'view', id: 'settings' })}>
              Change the options
            </button>
          )}
        </Fact>
        <Fact name="Check">
          The hardware followed its table for {counted(checked.cycles, 'cycle')}, and took every transition that can be
          reached: {checked.taken} of {checked.transitions}.
        </Fact>
        <FactTable
          name="Codes"
          heads={['State', 'Code', ...(minimized ? ['Stands for'] : [])]}
          rows={Object.entries(codes).map(([name, code]) => [
            name,
            <code key="code">{code}</code>,
            originals.get(name)?.join(', '),
          ])}
        />
        {dropped.length > 0 && <Fact name="Dropped">{dropped.join(', ')}</Fact>}
        <Renamed names={report.renamed} />
      </dl>
    </div>
  );
}
