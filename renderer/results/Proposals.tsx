// The changes to the datapath that a run proposes, to be shown as a ghost or accepted.
import type { ReactElement } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { applyRemedy } from '../../engine/front/dp/edit.ts';
import { edit } from '../state/edits.ts';
import { isCurrent, reporting, reveal, update, useFile, useWorkbench } from '../state/store.ts';
import { type Proposal, proposalsOf } from '../state/suggestions.ts';
import { useIsCompared } from './links.ts';

/** `searched` says whether the run looked for any. */
export function Proposals({ run, searched }: { run: Run; searched: boolean }): ReactElement {
  const lastRun = useWorkbench((state) => state.lastRun);
  const shownRun = useWorkbench((state) => state.shownRun);
  const isCompared = useIsCompared();
  const isReadOnly = useWorkbench((state) => state.isReadOnly);
  // The cure for a refusal matters more than the savings of the last run that succeeded.
  const source = !isCompared && lastRun && !lastRun.result && proposalsOf(lastRun).length > 0 ? lastRun : run;
  const file = useFile(source.inputs.settings.datapath);
  const proposals = proposalsOf(source);
  const applies = isCurrent(source, file);
  if (proposals.length === 0) {
    return (
      <span className="results-muted">{searched ? 'No addition that was tried saves cycles' : 'None sought'}</span>
    );
  }
  const isDrawn = ({ summary }: Proposal): boolean =>
    [lastRun, shownRun].flatMap(proposalsOf).some((other) => other.summary === summary);
  const show = ({ summary }: Proposal): void => {
    update({ ghost: summary });
    if (file) reveal({ kind: 'file', name: file.name, as: 'drawing' });
  };
  const accept = async (proposal: Proposal): Promise<void> => {
    if (file) edit('Accept a proposal', [{ kind: 'text', name: file.name, text: applyRemedy(file.text, proposal) }]);
  };
  return (
    <ul className="results-list">
      {source !== run && <li className="results-muted">For run {source.id}, which failed.</li>}
      {!applies && <li className="results-muted">The datapath has changed since, so these no longer apply.</li>}
      {proposals.map((proposal) => (
        <li key={[proposal.summary, ...proposal.add].join('\n')} className="summary-proposal">
          <p>
            <Quoted text={proposal.summary} /> <strong>{proposal.gain}</strong>
          </p>
          {!isReadOnly && (
            <>
              <button
                type="button"
                className="button"
                disabled={!applies || !isDrawn(proposal)}
                onClick={() => show(proposal)}
              >
                Show
              </button>
              <button type="button" className="button" disabled={!applies} onClick={() => reporting(accept(proposal))}>
                Accept
              </button>
            </>
          )}
          <pre>
            <del>{proposal.remove.map((statement) => `− ${statement}\n`)}</del>
            <ins>{proposal.add.map((statement) => `+ ${statement}\n`)}</ins>
          </pre>
        </li>
      ))}
    </ul>
  );
}

/** Sets what is between backquotes as code. */
function Quoted({ text }: { text: string }): ReactElement {
  const pieces = [...text.matchAll(/`([^`]*)`|[^`]+/g)];
  return <>{pieces.map(({ 0: whole, 1: code, index }) => (code ? <code key={index}>{code}</code> : whole))}</>;
}
