// The open project's snapshots, the latest first.
import { Camera, Columns2, History, Pencil, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SnapshotSummary } from '../../engine/review/model.ts';
import { timeText } from '../results/history.ts';
import { chooseSides, PRESENT, snapshotSide } from '../results/sides.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { reveal, useWorkbench } from '../state/store.ts';
import { deleteSnapshot, renameSnapshot, restoreSnapshot, takeSnapshot } from './actions.tsx';
import './comments.css';

function Entry({ snapshot }: { snapshot: SnapshotSummary }): ReactElement {
  const { id, name, time, headline } = snapshot;
  const compare = (): void => {
    chooseSides([snapshotSide(id), PRESENT]);
    reveal({ kind: 'view', id: 'compare' });
  };
  return (
    <article className="review-thread review-message" aria-label={`Snapshot ${name}`}>
      <header>
        <bdi title={name}>{name}</bdi>
        <time dateTime={time}>{timeText(time)}</time>
        <IconButton icon={Columns2} label="Compare with the present" onClick={compare} />
        <IconButton icon={History} label="Restore" onClick={() => restoreSnapshot(snapshot)} />
        <IconButton icon={Pencil} label="Rename" onClick={() => renameSnapshot(snapshot)} />
        <IconButton icon={Trash2} label="Delete" onClick={() => deleteSnapshot(snapshot)} />
      </header>
      <p className="review-remark">{headline ?? 'No result'}</p>
    </article>
  );
}

export function SnapshotsPane(): ReactElement {
  const snapshots = useWorkbench(({ project }) => project?.snapshots) ?? [];
  return (
    <div className="review-comments">
      <div className="toolbar">
        <button type="button" className="button quiet" onClick={takeSnapshot}>
          <Camera size={15} /> Take a snapshot
        </button>
      </div>
      <div className="review-threads">
        {snapshots.map((snapshot) => (
          <Entry key={snapshot.id} snapshot={snapshot} />
        ))}
        {snapshots.length === 0 && (
          <div className="empty">
            A snapshot keeps the files, the settings and the result, to compare or go back to.
          </div>
        )}
      </div>
    </div>
  );
}
