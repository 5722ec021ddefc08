// In the state editor's inspector, for a controller: the transfers of the selected row or state, and a way to move each.
import { type ReactNode, useMemo, useState } from 'react';
import { append } from '../../engine/base/groups.ts';
import type { ControllerEditor, Move } from '../../engine/flows/datapath/edited/move.ts';
import type { RowTransfer } from '../../engine/flows/datapath/edited/transfers.ts';
import type { Edit, StateMachine, Transition } from '../../engine/fsm/model.ts';
import type { PanelProps } from '../fsm/extensions.ts';
import { unlessRefused, useEditor } from './use-editor.ts';

interface RowProps extends PanelProps {
  editor: ControllerEditor;
  transition: number;
  /** Makes the edits, or shows why they cannot be made. */
  attempt(label: string, edits: () => Edit[]): void;
}

/** Each other state, and where a state has several rows, each of those alone. */
function destinationsFrom({ states, transitions }: StateMachine, from: string | null): [string, Move['to']][] {
  const rows = new Map<string | null, [number, Transition][]>();
  for (const entry of transitions.entries()) append(rows, entry[1].from, entry);
  return states.flatMap(({ name }): [string, Move['to']][] => {
    const own = name === from ? [] : (rows.get(name) ?? []);
    if (own.length < 2) return own.map(() => [name, { state: name }]);
    const each = own.map(([transition, { condition }]): [string, Move['to']] => [
      `${name} when ${condition}`,
      { transition },
    ]);
    return [[`${name}, every row`, { state: name }], ...each];
  });
}

function TransferItem({ moved, index, ...props }: RowProps & { moved: RowTransfer; index: number }): ReactNode {
  const { machine, editor, transition, attempt } = props;
  const [fromEveryRow, setFromEveryRow] = useState(false);
  const { from } = machine.transitions[transition];
  const destinations = useMemo(
    (): [string, Move['to']][] => [
      ['A new state after this row', { newState: editor.freeStateName() }],
      ...destinationsFrom(machine, from),
    ],
    [machine, editor, from],
  );
  const needs = [...moved.tag.needs].map(([control, value]) => `${control} = ${value}`).join(', ');
  const name = <code title={needs}>{moved.text}</code>;
  if (moved.kind === 'test') return <li>{name}</li>;
  const sharing = editor.rowsSharing(transition, moved).length;
  const move = (to: Move['to']): void =>
    attempt(`Move ${moved.text}`, () => editor.move({ transition, transfer: index, fromEveryRow, to }));
  return (
    <li>
      {name}
      <select
        className="field"
        aria-label={`Move ${moved.text}`}
        value=""
        onChange={({ target }) => move(destinations[Number(target.value)][1])}
      >
        <option value="" disabled>
          Move to…
        </option>
        {destinations.map(([label, to], at) => (
          <option key={JSON.stringify(to)} value={at} disabled={fromEveryRow && 'newState' in to}>
            {label}
          </option>
        ))}
      </select>
      {sharing > 1 && (
        <label>
          <input type="checkbox" checked={fromEveryRow} onChange={({ target }) => setFromEveryRow(target.checked)} />
          from all {sharing} rows that have it
        </label>
      )}
    </li>
  );
}

function RowTransfers(props: RowProps): ReactNode {
  const { editor, transition, attempt } = props;
  const row = unlessRefused(() => editor.row(transition));
  if (typeof row === 'string') return <p>{row}.</p>;
  const act = (label: string, edits: () => Edit[]): ReactNode => (
    <button type="button" className="button" onClick={() => attempt(label, edits)}>
      {label}
    </button>
  );
  const items = row.transfers.map((moved, index) => ({ moved, index, key: `${index} ${moved.text}` }));
  return (
    <>
      <ul>
        {items.length === 0 && <li className="controller-muted">None</li>}
        {items.map(({ key, ...item }) => (
          <TransferItem key={key} {...props} {...item} />
        ))}
      </ul>
      {row.stale.length > 0 && (
        <p data-tone="warning">The row's tags are out of date for {row.stale.map(({ text }) => text).join('; ')}.</p>
      )}
      <div className="controller-acts">
        {row.stale.length > 0 && act('Update the tags', () => editor.retag(transition))}
        {act('Insert an empty state', () => editor.insertState(transition, editor.freeStateName()))}
      </div>
    </>
  );
}

export function Section(props: PanelProps): ReactNode {
  const { machine, selection, change } = props;
  const editor = useEditor(machine);
  const [refusal, setRefusal] = useState<{ text: string; of: unknown[] }>();
  if (!selection) return null;
  const attempt: RowProps['attempt'] = (label, make) => {
    const edits = unlessRefused(make);
    if (typeof edits === 'string') setRefusal({ text: edits, of: [machine, selection] });
    else change(label, edits);
  };
  const rows = 'state' in selection ? (editor?.rowsOf(selection.state) ?? []) : [selection.transition];
  return (
    <section className="controller-section" aria-label="Transfers">
      <h3>Transfers</h3>
      {refusal?.of[0] === machine && refusal.of[1] === selection && (
        <p role="alert" data-tone="error">
          {refusal.text}.
        </p>
      )}
      {!editor && <p className="controller-muted">Transfers need the project's datapath, without errors.</p>}
      {editor &&
        rows
          .filter((transition) => transition < machine.transitions.length)
          .map((transition) => {
            const { condition, to } = machine.transitions[transition];
            return (
              <div key={transition}>
                {rows.length > 1 && <h4>{`When ${condition}, to ${to}`}</h4>}
                <RowTransfers {...props} {...{ editor, transition, attempt }} />
              </div>
            );
          })}
    </section>
  );
}
