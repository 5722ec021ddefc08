// Each pipelined loop: the cycles of one iteration in their stages, the units busy in each, and the iterations that overlap.
import { type ReactElement, useMemo } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { counted } from '../../engine/base/wording.ts';
import type { Pipeline } from '../../engine/flows/transfers.ts';
import { flag, useLinks } from './links.ts';
import { type Row, stateFocus } from './rows.ts';
import { SourceLink } from './SourceLink.tsx';
import { pipelineUses, type Resource, resourcesOf } from './usage.ts';
import { useRows } from './useRows.ts';
import './schedule.css';

const ITERATIONS_SHOWN = 3;

const upTo = (count: number): number[] => [...Array(count).keys()];

interface ChartProps {
  run: Run;
  pipeline: Pipeline;
  rows: Row[];
  resources: Resource[];
}

function Chart({ run, pipeline, rows, resources }: ChartProps): ReactElement {
  const { position, states, latency } = pipeline;
  const { focus, lit, toggle } = useLinks(run);
  const interval = states.length;
  const stages = Math.ceil(latency / interval);
  const cycles = upTo(stages * interval);
  const uses = useMemo(() => pipelineUses(pipeline, rows, resources), [pipeline, rows, resources]);
  const edge = (cycle: number): string | undefined => (cycle % interval === 0 ? 'pipeline-edge' : undefined);
  return (
    <section className="pipeline" aria-label={`The loop at line ${position.line}`}>
      <p>
        <SourceLink run={run} at={position} /> starts every {interval === 1 ? 'cycle' : `${interval} cycles`} and takes{' '}
        {counted(latency, 'cycle')}, in {counted(stages, 'stage')}.
      </p>
      <table>
        <thead>
          <tr>
            <th>Stage</th>
            {upTo(stages).map((stage) => (
              <th key={stage} className="pipeline-edge" colSpan={interval}>
                {stage + 1}
              </th>
            ))}
          </tr>
          <tr>
            <th>Cycle</th>
            {cycles.map((cycle) => (
              <th key={cycle} className={edge(cycle)}>
                <button
                  type="button"
                  className="results-link"
                  title={states[cycle % interval]}
                  data-lit={flag(lit.states.has(states[cycle % interval]))}
                  onClick={() => toggle(stateFocus(states[cycle % interval]))}
                >
                  {cycle + 1}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {upTo(Math.min(stages, ITERATIONS_SHOWN)).map((later) => (
            <tr key={later}>
              <th scope="row">{later === 0 ? 'This iteration' : later === 1 ? 'The next' : 'The one after'}</th>
              {cycles.map((cycle) => {
                const own = cycle - later * interval;
                return (
                  <td key={cycle} className={edge(cycle)}>
                    {own >= 0 && own < latency && <span className="pipeline-bar">{own + 1}</span>}
                  </td>
                );
              })}
            </tr>
          ))}
          {[...uses].map(([name, byCycle]) => (
            <tr key={name}>
              <th scope="row">
                <button
                  type="button"
                  className="results-link"
                  data-lit={flag(lit.parts.has(name) || (focus?.kind === 'part' && focus.name === name))}
                  onClick={() => toggle({ kind: 'part', name })}
                >
                  {name}
                </button>
              </th>
              {cycles.map((cycle) => (
                <td key={cycle} className={edge(cycle)} title={byCycle.get(cycle)?.join('\n')}>
                  {byCycle.has(cycle) && <i className="schedule-mark" role="img" aria-label="busy" data-use="busy" />}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Pipelines({ run }: { run: Run }): ReactElement {
  const { schedule, rows } = useRows(run);
  const resources = useMemo(() => resourcesOf(run, schedule), [run, schedule]);
  const { pipelines = [] } = schedule;
  if (pipelines.length === 0) return <div className="empty">No loop is pipelined. The summary says why.</div>;
  return (
    <div className="results-page">
      {pipelines.map((pipeline) => (
        <Chart key={pipeline.states[0]} {...{ run, pipeline, rows, resources }} />
      ))}
    </div>
  );
}
