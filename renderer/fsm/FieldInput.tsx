import { type ReactNode, type Ref, useId } from 'react';
import type { StateMachine } from '../../engine/fsm/model.ts';
import { TextField } from '../datapath/TextField.tsx';
import type { Field } from './fields.ts';
import type { Changing } from './types.ts';

interface Props {
  field: Field;
  machine: StateMachine;
  /** What the field belongs to. */
  owner: unknown;
  changing: Changing;
  ref?: Ref<HTMLInputElement>;
  onDone?(): void;
}

/** What is typed is tried on the machine at each key, and its problem shown below. */
export function FieldInput({ field, machine, owner, changing, ...rest }: Props): ReactNode {
  const list = useId();
  return (
    <>
      <TextField
        {...rest}
        label={field.label}
        owner={JSON.stringify(owner)}
        value={field.text}
        placeholder={field.fallback}
        list={field.isState ? list : undefined}
        check={(text) => changing.check(field.edit(text))}
        commit={(text) => changing.change(field.title, () => field.edit(text))}
      />
      {field.isState && (
        <datalist id={list}>
          {machine.states.map(({ name }) => (
            <option key={name} value={name} />
          ))}
        </datalist>
      )}
    </>
  );
}
