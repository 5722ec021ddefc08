// What the summaries of all flows are made of.
import { CircleAlert, CircleCheck } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Run } from '../../electron/store/model.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';
import type { CheckSummary } from '../../engine/verify/summary.ts';
import type { Focus } from '../state/store.ts';
import { numberText } from './figures.ts';
import { flag, useLinks } from './links.ts';
import { SourceLink } from './SourceLink.tsx';
import './summary.css';

/** `states` is the line under their number. */
export function Figures({
  report,
  states,
}: {
  report: Pick<DatapathReport, 'states' | 'estimate' | 'verification'>;
  states: string;
}): ReactElement {
  const {
    estimate,
    verification: { cycles, protocol },
  } = report;
  const span = cycles && cycles.min !== cycles.max ? `${cycles.min} to ${cycles.max}, ` : '';
  return (
    <div className="summary-figures">
      <Figure name="States" value={numberText(report.states)} about={states} />
      <Figure
        name={span ? 'Cycles, mean' : 'Cycles'}
        value={cycles ? numberText(cycles.mean) : '–'}
        about={cycles ? `${span}${protocol === 'call' ? 'for a call' : 'from wait to wait'}` : 'not measured'}
      />
      <EstimateFigures {...estimate} />
    </div>
  );
}

export function EstimateFigures({ area, delay }: DatapathReport['estimate']): ReactElement {
  return (
    <>
      <Figure name="Area" value={`${numberText(Math.round(area))} µm²`} about="estimated, on osu035" />
      <Figure name="Delay" value={`${numberText(delay)} ns`} about="estimated clock period" />
    </>
  );
}

export function FactTable({ name, heads, rows }: { name: string; heads: string[]; rows: ReactNode[][] }): ReactElement {
  return (
    <Fact name={name}>
      {rows.length === 0 ? (
        <span className="results-muted">None</span>
      ) : (
        <table className="summary-table" aria-label={name}>
          <thead>
            <tr>
              {heads.map((head) => (
                <th key={head}>{head}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...rows.entries()].map(([number, cells]) => (
              <tr key={number}>
                {heads.map((head, column) => (
                  <td key={head}>{cells[column]}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Fact>
  );
}

export function Choice({ run, text, focus }: { run: Run; text: string; focus: Focus }): ReactElement {
  const { lit, toggle } = useLinks(run);
  return (
    <button
      type="button"
      className="results-link"
      data-lit={flag(focus.kind === 'part' && lit.parts.has(focus.name))}
      onClick={() => toggle(focus)}
    >
      {text}
    </button>
  );
}

export function Renamed({ names }: { names: DatapathReport['renamed'] }): ReactElement | false {
  return (
    names.length > 0 && (
      <Items name="Renamed" items={names}>
        {({ module, kind, from, to }) => <code title={`A ${kind} of ${module}`}>{`${from} → ${to}`}</code>}
      </Items>
    )
  );
}

export function Figure({ name, value, about }: { name: string; value: string; about: string }): ReactElement {
  return (
    <section aria-label={name}>
      <span>{name}</span>
      <strong>{value}</strong>
      <span>{about}</span>
    </section>
  );
}

export function Fact({ name, children }: { name: string; children: ReactNode }): ReactElement {
  return (
    <>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </>
  );
}

export function Items<T>({
  name,
  items,
  children,
}: {
  name: string;
  items: T[];
  children(item: T): ReactNode;
}): ReactElement {
  const distinct = new Map(items.map((item) => [JSON.stringify(item), item]));
  return (
    <Fact name={name}>
      <ul className="results-list summary-items">
        {items.length === 0 && <li className="results-muted">None</li>}
        {[...distinct].map(([key, item]) => (
          <li key={key}>{children(item)}</li>
        ))}
      </ul>
    </Fact>
  );
}

export function Check({ run, check }: { run: Run; check: CheckSummary }): ReactElement {
  const { status, reason, mismatch, runs, skipped, unreached } = check;
  if (status !== 'passed') {
    return (
      <p data-check={status}>
        <CircleAlert size={15} /> <strong>{status === 'unchecked' ? 'Not checked' : 'Failed'}:</strong>{' '}
        {reason ?? mismatch?.message}.
      </p>
    );
  }
  return (
    <>
      <p data-check={status}>
        <CircleCheck size={15} /> <strong>Passed:</strong> {runs} {runs === 1 ? 'run agrees' : 'runs agree'} with the
        behaviour.{skipped > 0 && ` Skipped as undefined or too long: ${skipped}.`}
      </p>
      {unreached.length > 0 && (
        <p data-check="partial">
          <CircleAlert size={15} /> <strong>Not checked,</strong> since no run came there:{' '}
          {unreached.map((place) => {
            const colon = place.lastIndexOf(':');
            const at = { file: place.slice(0, colon), line: Number(place.slice(colon + 1)) };
            return <SourceLink key={place} run={run} at={at} />;
          })}
        </p>
      )}
    </>
  );
}
