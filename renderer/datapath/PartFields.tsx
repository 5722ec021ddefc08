// The inspector's fields for a part's declaration.
import { type ReactElement, type Ref, useEffect, useRef } from 'react';
import { type Fields, fieldsOf, writtenValue } from '../../engine/front/dp/edit.ts';
import { Line } from '../../engine/front/dp/line.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { UNIT_OPERATIONS } from '../../engine/front/dp/parts.ts';
import type { Editing } from './editing.ts';
import { changeParts, type Gesture, rename } from './gestures.ts';
import { TextField } from './TextField.tsx';

const NUMBERS = { width: 'Width', depth: 'Depth', reads: 'Read ports', inputs: 'Inputs' } as const;

interface GestureFieldProps {
  editing: Editing;
  label: string;
  owner: string;
  value: string;
  placeholder?: string;
  ref?: Ref<HTMLInputElement>;
  gesture(text: string): Gesture;
}

/** It is checked by trying its gesture without keeping the outcome. */
function GestureField({ editing, gesture, ...rest }: GestureFieldProps): ReactElement {
  return (
    <TextField
      {...rest}
      check={(text) => gesture(text)(editing.sheet()).notice}
      commit={(text) => editing.perform((sheet) => gesture(text)(sheet))}
      onDone={editing.focusCanvas}
    />
  );
}

function numberIn(text: string): number {
  const line = new Line('', 1, text);
  const { value } = line.number('a number');
  line.end();
  return Number(value);
}

/** For one part or several; where they differ, it is blank. */
export function NumberFields({ editing, parts }: { editing: Editing; parts: Part[] }): ReactElement[] {
  return (Object.keys(NUMBERS) as (keyof typeof NUMBERS)[]).flatMap((field) => {
    const having = parts.filter((part) => field in part);
    if (having.length === 0 || (field !== 'width' && having.length < parts.length)) return [];
    const names = having.map(({ name }) => name);
    const values = new Set(having.map((part) => fieldsOf(part)[field]));
    return (
      <GestureField
        key={field}
        editing={editing}
        label={NUMBERS[field]}
        owner={names.join()}
        value={values.size === 1 ? `${[...values][0]}` : ''}
        placeholder={values.size === 1 ? undefined : 'mixed'}
        gesture={(text) => changeParts(names, { [field]: numberIn(text) })}
      />
    );
  });
}

function Operations({ chosen, change }: { chosen: string[]; change(fields: Fields): void }): ReactElement {
  return (
    <fieldset className="dp-operations" aria-label="Operations">
      {UNIT_OPERATIONS.map((operation) => {
        const isOn = chosen.includes(operation);
        const isLast = isOn && chosen.length === 1;
        const operations = isOn ? chosen.filter((each) => each !== operation) : [...chosen, operation];
        return (
          <button
            key={operation}
            type="button"
            aria-pressed={isOn}
            aria-disabled={isLast}
            title={isLast ? 'A unit has at least one operation' : undefined}
            onClick={() => isLast || change({ operations })}
          >
            {operation}
          </button>
        );
      })}
    </fieldset>
  );
}

export function PartFields({ editing, part }: { editing: Editing; part: Part }): ReactElement {
  const { name } = part;
  const { naming, setNaming } = editing;
  const nameInput = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!naming) return;
    nameInput.current?.focus({ preventScroll: true });
    nameInput.current?.select();
    setNaming(false);
  }, [naming, setNaming]);
  const change = (fields: Fields): void => void editing.perform(changeParts([name], fields));
  return (
    <>
      <GestureField
        editing={editing}
        ref={nameInput}
        label="Name"
        owner={name}
        value={name}
        gesture={(to) => rename(name, to)}
      />
      <NumberFields editing={editing} parts={[part]} />
      {part.kind === 'const' && (
        <GestureField
          editing={editing}
          label="Value"
          owner={name}
          value={writtenValue(editing.text, part)}
          gesture={(value) => changeParts([name], { value })}
        />
      )}
      {part.kind === 'reg' && (
        <label className="dp-check">
          <input type="checkbox" checked={part.clear} onChange={({ target }) => change({ clear: target.checked })} />
          Synchronous clear
        </label>
      )}
      {part.kind === 'unit' && <Operations chosen={part.operations} change={change} />}
      {part.kind === 'part' && (
        <label className="dp-row">
          <span>Module</span>
          <select
            className="field"
            value={part.module.name}
            onChange={({ target }) => change({ module: target.value })}
          >
            {editing.design.modules.map((module) => (
              <option key={module.name}>{module.name}</option>
            ))}
          </select>
        </label>
      )}
    </>
  );
}
