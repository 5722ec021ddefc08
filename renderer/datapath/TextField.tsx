// A field whose text is checked as it is typed, and becomes an edit on Enter or on leaving it.
import { type KeyboardEvent, type ReactElement, type Ref, useEffect, useId, useRef, useState } from 'react';
import { redo, undo } from '../state/edits.ts';
import { refusalOf } from './editing.ts';

interface Props {
  label: string;
  /** Shown instead of the label, where there is little room. */
  caption?: string;
  /** What the field belongs to. Text that was typed for one thing never goes to the next. */
  owner: string;
  value: string;
  placeholder?: string;
  /** The id of a list of completions. */
  list?: string;
  ref?: Ref<HTMLInputElement>;
  /** It throws an InputError for text that is refused, and may give a warning. */
  check(text: string): string | undefined;
  commit(text: string, input: HTMLElement): void;
  /** After Enter or Escape. */
  onDone?(): void;
}

export function TextField({ label, caption, owner, value, check, commit, onDone, ...rest }: Props): ReactElement {
  const [draft, setDraft] = useState<{ text: string; refusal?: string; warning?: string }>();
  const pending = useRef<() => void>(undefined);
  const id = useId();

  const settle = (): void => {
    const work = pending.current;
    pending.current = undefined;
    setDraft(undefined);
    work?.();
  };
  // A click on the drawing can change the selection without the field losing the focus first.
  useEffect(() => settle, [owner]);

  const type = (input: HTMLInputElement): void => {
    const text = input.value.trim();
    let warning: string | undefined;
    const refusal = refusalOf(() => {
      warning = check(text);
    });
    setDraft({ text: input.value, refusal, warning });
    pending.current = text === value ? undefined : () => commit(text, input);
  };

  const press = (event: KeyboardEvent): void => {
    if (!draft && (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z') {
      // With nothing typed there is nothing here to take back, so it is the project's turn.
      event.preventDefault();
      event.stopPropagation();
      (event.shiftKey ? redo : undo)();
      onDone?.();
    }
    if (event.key === 'Escape') pending.current = undefined;
    else if (event.key !== 'Enter' || event.nativeEvent.isComposing || draft?.refusal) return;
    event.preventDefault();
    settle();
    onDone?.();
  };

  const message = draft?.refusal ?? draft?.warning;
  return (
    <div className="dp-row">
      <label htmlFor={id} title={label}>
        {caption ?? label}
      </label>
      <input
        {...rest}
        id={id}
        className="field"
        aria-label={label}
        aria-invalid={draft?.refusal !== undefined}
        aria-describedby={message && `${id}message`}
        autoComplete="off"
        spellCheck={false}
        value={draft?.text ?? value}
        onChange={({ target }) => type(target)}
        onKeyDown={press}
        onBlur={settle}
      />
      {message && (
        <p id={`${id}message`} role="status" className={draft?.refusal ? 'dp-error' : 'dp-warning'}>
          {message}
        </p>
      )}
    </div>
  );
}
