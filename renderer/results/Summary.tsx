// The report of given-datapath synthesis, for reading.
import type { ReactElement } from 'react';
import type { Run } from '../../electron/store/model.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';
import type { Focus } from '../state/store.ts';
import { Proposals } from './Proposals.tsx';
import { Check, Choice, Fact, Figures, Items, Renamed } from './summary-parts.tsx';

export function Summary({ run }: { run: Run }): ReactElement {
  const report = run.result?.report as DatapathReport;
  const { top, datapath, control, method, verification, placement, pruned, rewrites, edited } = report;
  const pick = (text: string, focus: Focus): ReactElement => <Choice {...{ run, text, focus }} />;
  return (
    <div className="results-page">
      <Figures report={report} states={control === 'microcode' ? 'microcoded' : 'hardwired'} />
      <dl className="summary-facts">
        <Fact name="Design">
          <code>{top}</code> on <code>{datapath}</code>,{' '}
          {edited ? `with the controller in ${edited.file}` : `by the ${method} method`}
        </Fact>
        <Fact name="Check">
          <Check run={run} check={verification} />
        </Fact>
        {!edited && (
          <>
            <Fact name="Proposals">
              <Proposals run={run} searched={report.suggestionSearch !== undefined} />
            </Fact>
            <Items name="Placement" items={placement}>
              {({ name, line, place }) => (
                <span title={`Declared on line ${line}`}>
                  <code>{name}</code> in {pick(place, { kind: 'part', name: place.replace(/[[.].*/, '') })}
                </span>
              )}
            </Items>
          </>
        )}
        <Items name="Pruned" items={pruned}>
          {(text) => pick(text, text.includes(' -> ') ? { kind: 'wire', text } : { kind: 'part', name: text })}
        </Items>
        {!edited && (
          <Items name="Rewrites" items={rewrites}>
            {(text) => text}
          </Items>
        )}
        <Renamed names={report.renamed} />
      </dl>
    </div>
  );
}
