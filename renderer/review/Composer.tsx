// The box in which a comment, a reply or an edit is typed.
import { type KeyboardEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import { LONGEST } from '../../engine/review/threads.ts';
import './comments.css';

interface Props {
  label: string;
  /** The label of the button that sends it. */
  verb: string;
  text?: string;
  /** The box takes the keyboard again whenever this changes. */
  about?: unknown;
  /** The caller closes the box once the text is kept, so that a refusal loses nothing. */
  onSubmit(text: string): unknown;
  onCancel(): void;
}

export function Composer({ label, verb, text: start = '', about, onSubmit, onCancel }: Props): ReactElement {
  const [text, setText] = useState(start);
  const [isSending, setSending] = useState(false);
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    // By then its pane has been brought to the front.
    const frame = requestAnimationFrame(() => field.current?.focus());
    return () => cancelAnimationFrame(frame);
  }, [about]);
  const isReady = text.trim() !== '' && !isSending;
  const submit = async (): Promise<void> => {
    if (!isReady) return;
    setSending(true);
    try {
      await onSubmit(text);
    } finally {
      setSending(false);
    }
  };
  const press = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') onCancel();
    else if (event.key === 'Enter' && !event.shiftKey) void submit();
    else return;
    event.preventDefault();
  };
  return (
    <div className="review-composer">
      <textarea
        ref={field}
        className="field"
        aria-label={label}
        placeholder="Enter sends; Shift+Enter starts a new line"
        maxLength={LONGEST.text}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={press}
      />
      <button type="button" className="button primary" disabled={!isReady} onClick={submit}>
        {verb}
      </button>
      <button type="button" className="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
