// The column beside the views: the fields of what is selected, or else the machine's own, and what is wrong with it.
import { Plus, X } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useRef, useState } from 'react';
import { ANY, transfersIn, transitionText } from '../../engine/draw/states/graph.ts';
import type { Finding, StateMachine } from '../../engine/fsm/model.ts';
import { longest } from '../results/RowTable.tsx';
import { IconButton } from '../shell/IconButton.tsx';
import { addPort, commandsOf } from './actions.ts';
import type { PanelProps } from './extensions.ts';
import { FieldInput } from './FieldInput.tsx';
import { Findings } from './Findings.tsx';
import { conditionField, endField, type Field, nameField, outputFields, portFields, SIGNS } from './fields.ts';
import { homeOf, isAbout, itemOf, leaving, stateOf, transitionOf } from './selection.ts';
import { setSession, useSession } from './sessions.ts';
import type { Selection } from './types.ts';

/** With more ports than this, the inspector shows only those that matter at the moment. */
const MANY_PORTS = 16;

interface Props extends PanelProps {
  findings: Finding[];
  /** Hands the keyboard back to the graph or the table. */
  onDone(): void;
  children?: ReactNode;
}

function Fields({ fields, machine, selection, change, check, onDone }: Props & { fields: Field[] }): ReactNode {
  return fields.map((field) => (
    <FieldInput
      key={field.label}
      {...{ field, machine, onDone }}
      owner={selection ?? null}
      changing={{ change, check }}
    />
  ));
}

function Ports({ side, ...props }: Props & { side: 'Input' | 'Output' }): ReactNode {
  const { file, machine, change } = props;
  const ports = side === 'Input' ? machine.inputs : machine.outputs;
  const [isOpen, setOpen] = useState(ports.length <= MANY_PORTS);
  const add = (): void => {
    setOpen(true);
    addPort(file, side);
  };
  return (
    <>
      <h3 className="fsm-heading">
        {side}s <small>{side === 'Input' ? 'name, bits' : 'name, bits, default'}</small>
        <IconButton icon={Plus} label={`Add an ${side.toLowerCase()}`} onClick={add} />
      </h3>
      {isOpen ? (
        Array.from(ports.entries(), ([index, { name }]) => (
          <div key={index} className="fsm-port" data-side={side}>
            <Fields {...props} fields={portFields(machine, side, index)} />
            <IconButton
              icon={X}
              label={`Delete ${name}`}
              onClick={() => change(`Delete ${name}`, { kind: `delete${side}`, name })}
            />
          </div>
        ))
      ) : (
        <button type="button" className="button" onClick={() => setOpen(true)}>
          Show all {ports.length}
        </button>
      )}
    </>
  );
}

function MachineFields(props: Props): ReactNode {
  const { machine, change } = props;
  const name: Field = {
    label: 'Name',
    text: machine.name,
    title: 'Rename the machine',
    edit: (to) => ({ kind: 'renameMachine', to }),
  };
  return (
    <>
      <Fields {...props} fields={[name]} />
      <Ports {...props} side="Input" />
      <Ports {...props} side="Output" />
      <label className="dp-check" title="Otherwise the machine must stay in its state, even when it is minimized">
        <input
          type="checkbox"
          checked={machine.uncovered === 'free'}
          onChange={({ target }) =>
            change('Change what uncovered inputs mean', { kind: 'setUncovered', to: target.checked ? 'free' : 'stay' })
          }
        />
        Uncovered inputs are don’t-cares
      </label>
    </>
  );
}

function conditionHint({ inputs }: StateMachine): string {
  if (inputs.length === 0) return 'The machine has no inputs to test yet.';
  const names = inputs.slice(0, MANY_PORTS).map(({ name, width }) => (width > 1 ? `${name}[${width - 1}:0]` : name));
  return `A cube, an expression, or “else”. Inputs: ${names.join(', ')}${inputs.length > MANY_PORTS ? ', …' : ''}`;
}

function Siblings({ machine, selection, select }: Props): ReactNode {
  const home = homeOf(machine, selection) ?? ANY;
  const transitions = leaving(machine, home);
  if (transitions.length === 0) return null;
  return (
    <>
      <h3>From {home || 'any state'}</h3>
      <ul className="fsm-siblings">
        {transitions.map((transition) => {
          const each = machine.transitions[transition];
          return (
            <li key={transition}>
              <button
                type="button"
                title={transitionText(each)}
                aria-current={transition === transitionOf(selection)}
                onClick={() => select({ transition })}
              >
                {each.condition || 'always'} → {each.to ?? SIGNS.to}
              </button>
            </li>
          );
        })}
      </ul>
    </>
  );
}

function ItemFields(props: Props & { selection: Selection }): ReactNode {
  const { file, machine, selection, findings, children } = props;
  const own =
    'state' in selection
      ? [nameField(selection.state)]
      : [
          endField(machine, selection.transition, 'from'),
          endField(machine, selection.transition, 'to'),
          conditionField(machine, selection.transition),
        ];
  const all = machine.outputs.map(outputFields(machine, selection));
  const outputs = all.length > MANY_PORTS ? all.filter(({ text }) => text !== '') : all;
  const transfers = transfersIn(itemOf(machine, selection)?.tags ?? []);
  const isReset = stateOf(selection) === machine.reset;
  return (
    <>
      <Fields {...props} fields={own} />
      {'state' in selection ? (
        <label className="dp-check">
          <input type="checkbox" checked={isReset} disabled={isReset} onChange={() => commandsOf(file).reset.run()} />
          The reset state
        </label>
      ) : (
        <p className="fsm-hint">{conditionHint(machine)}</p>
      )}
      {children || (transfers.length > 0 && <p className="dp-code fsm-transfers">{transfers.join('\n')}</p>)}
      {all.length > 0 && <h3>{'state' in selection ? 'Moore outputs' : 'Mealy outputs'}</h3>}
      <Fields {...props} fields={outputs} />
      {outputs.length < all.length && (
        <p className="fsm-hint">The table has the other {all.length - outputs.length}.</p>
      )}
      <Findings file={file} findings={findings.filter((finding) => isAbout(finding, selection))} />
      <Siblings {...props} />
    </>
  );
}

export function Inspector(props: Props): ReactNode {
  const { file, selection, select, findings, children } = props;
  const { wanted } = useSession(file);
  const column = useRef<HTMLElement>(null);
  useEffect(() => {
    if (wanted === undefined) return undefined;
    // A pane that has just been opened is put into the page in the next frame.
    const take = (): void => {
      const field = column.current?.querySelector<HTMLInputElement>(`input[aria-label="${wanted}"]`);
      field?.focus();
      field?.select();
      setSession(file, { wanted: undefined });
    };
    if (column.current?.isConnected) return void take();
    const frame = requestAnimationFrame(take);
    return () => cancelAnimationFrame(frame);
  }, [file, wanted]);
  const style = {
    '--longest-label': selection ? longest(props.machine.outputs.map(({ name }) => name)) : 0,
  } as CSSProperties;
  const title = selection ? ('state' in selection ? 'State' : 'Transition') : 'Machine';
  return (
    <aside ref={column} className="dp-inspector fsm-inspector" aria-label={title} style={style}>
      <header>
        <h2>{title}</h2>
        {selection && (
          <button type="button" className="button quiet fsm-back" onClick={() => select(undefined)}>
            Inputs and outputs
          </button>
        )}
      </header>
      <div className="dp-inspector-body">
        {selection ? (
          <ItemFields {...props} selection={selection} />
        ) : (
          <>
            {children}
            <MachineFields {...props} />
            <Findings file={file} findings={findings} />
          </>
        )}
      </div>
    </aside>
  );
}
