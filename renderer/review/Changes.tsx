// The list of what differs between two designs. It takes data and a callback, and knows of no project.
import type { ReactElement } from 'react';
import { counted } from '../../engine/base/wording.ts';
import type { Comparison, ItemChange, Verdict } from '../../engine/review/model.ts';
import { VERDICT_SIGNS, whereAmong } from '../../engine/review/wording.ts';
import './markers.css';
import './changes.css';

const KINDS = ['part', 'wire', 'state', 'transition'] as const;
const VERDICTS = ['added', 'removed', 'changed'] as const;
/** Of each kind. Two large results may differ in all of their thousands of wires. */
const MOST_LISTED = 300;

const Sign = ({ verdict }: { verdict: Verdict }): ReactElement => (
  <span className="review-sign" data-verdict={verdict} role="img" aria-label={verdict}>
    {VERDICT_SIGNS[verdict]}
  </span>
);

export function Legend({ items }: { items: ItemChange[] }): ReactElement {
  return (
    <p className="review-legend">
      {VERDICTS.map((verdict) => (
        <span key={verdict}>
          <Sign verdict={verdict} /> {items.filter((item) => item.verdict === verdict).length} {verdict}
        </span>
      ))}
    </p>
  );
}

interface Props {
  comparison: Pick<Comparison, 'items' | 'notes'>;
  onPick?(item: ItemChange): void;
}

export function Changes({ comparison: { items, notes }, onPick }: Props): ReactElement {
  const groups = KINDS.map((kind) => ({ kind, own: items.filter((item) => item.kind === kind) }));
  const where = whereAmong(items);
  const entry = (item: ItemChange, index: number): ReactElement => (
    <li key={index}>
      <Sign verdict={item.verdict} />
      <button type="button" disabled={!onPick} onClick={() => onPick?.(item)}>
        {where(item) + item.text}
      </button>
    </li>
  );
  return (
    <section className="review-changes" aria-label="Changes">
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
      {items.length === 0 && <p>No {notes.length > 0 && 'other '}part, wire, state or transition differs.</p>}
      {groups
        .filter(({ own }) => own.length > 0)
        .map(({ kind, own }) => (
          <div key={kind}>
            <h3>{counted(own.length, kind)}</h3>
            <ul>{own.slice(0, MOST_LISTED).map(entry)}</ul>
            {own.length > MOST_LISTED && <p>And {own.length - MOST_LISTED} more.</p>}
          </div>
        ))}
    </section>
  );
}
