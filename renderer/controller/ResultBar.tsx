// Below a result's views: where its controller came from, and the way to edit it.
import { Pencil } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { outdatedText } from '../../engine/flows/datapath/edited/format.ts';
import type { DatapathReport } from '../../engine/flows/datapath/report.ts';
import { useWorkbench } from '../state/store.ts';
import { editController, offerFor } from './actions.ts';
import './controller.css';

/** The views that are about the controller. An edited one is named below every view. */
const VIEWS = ['graph', 'table'];

const editedIn = (run?: Run): DatapathReport['edited'] =>
  run?.flow === 'datapath' ? (run.result?.report as DatapathReport | undefined)?.edited : undefined;

export function ResultBar({ run, view }: { run: Run; view: string }): ReactNode {
  const project = useWorkbench((state) => state.project);
  const edited = editedIn(run);
  if (!['datapath', 'hls'].includes(run.flow) || (!edited && !VIEWS.includes(view))) return null;
  const offer = offerFor({ project, shownRun: run });
  const reason = 'reason' in offer ? `It cannot be edited: ${offer.reason}.` : undefined;
  const isOutdated = edited !== undefined && edited.outdated.length > 0;
  const text = edited ? `Built from ${edited.file}${isOutdated ? `, ${outdatedText(edited.outdated)}` : ''}.` : reason;
  return (
    <div className="controller-bar" data-tone={isOutdated ? 'warning' : undefined}>
      <span title={text}>{text}</span>
      <button
        type="button"
        className="button quiet"
        disabled={reason !== undefined}
        title={reason ?? 'Change it by hand; each edit is checked against the datapath and the behaviour'}
        onClick={() => editController(run)}
      >
        <Pencil size={14} /> Edit this controller
      </button>
    </div>
  );
}
