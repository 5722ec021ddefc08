// One modal dialog at a time. The browser's own <dialog> traps the focus, and gives it back.
import './dialogs.css';
import { Fragment, type ReactNode, useLayoutEffect, useRef } from 'react';
import { create } from 'zustand';

type Answer<T> = (value?: T) => void;

interface Question {
  id: number;
  title: string;
  body: ReactNode;
  cancel(): void;
}

const useQuestion = create<{ question?: Question }>(() => ({}));
let questionCount = 0;

export const isAsking = (): boolean => useQuestion.getState().question !== undefined;

/** Gives nothing if the user cancels. */
export function ask<T>(title: string, body: (answer: Answer<T>) => ReactNode): Promise<T | undefined> {
  useQuestion.getState().question?.cancel();
  return new Promise((resolve) => {
    const answer: Answer<T> = (value) => {
      // Closing it now puts the focus back before the caller moves it on.
      document.querySelector<HTMLDialogElement>('dialog.shell-dialog')?.close();
      useQuestion.setState({ question: undefined });
      resolve(value);
    };
    useQuestion.setState({ question: { id: questionCount++, title, body: body(answer), cancel: () => answer() } });
  });
}

export function Dialogs(): ReactNode {
  const { question } = useQuestion();
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    if (!question) return;
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLInputElement>('input[type="text"]')?.focus();
  }, [question]);
  return (
    <dialog
      ref={dialog}
      className="shell-dialog"
      aria-label={question?.title}
      closedby="any"
      onCancel={question?.cancel}
    >
      <Fragment key={question?.id}>{question?.body}</Fragment>
    </dialog>
  );
}

interface FormProps {
  title: string;
  /** The label of the button that submits it. */
  verb: string;
  fault?: string;
  onSubmit(): void;
  onCancel(): void;
  children: ReactNode;
}

export function DialogForm({ title, verb, fault, onSubmit, onCancel, children }: FormProps): ReactNode {
  return (
    <form
      className="shell-form"
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      <h2>{title}</h2>
      {children}
      <footer>
        <span className="shell-error" role="alert">
          {fault}
        </span>
        <button type="button" className="button" onClick={() => onCancel()}>
          Cancel
        </button>
        <button type="submit" className="button primary">
          {verb}
        </button>
      </footer>
    </form>
  );
}

export const confirm = (title: string, text: string, verb: string): Promise<true | undefined> =>
  ask<true>(title, (answer) => (
    <DialogForm title={title} verb={verb} onSubmit={() => answer(true)} onCancel={answer}>
      <p>{text}</p>
    </DialogForm>
  ));

/** Selects a file's name up to its ending, ready to be typed over. */
export function selectStem({ currentTarget: field }: { currentTarget: HTMLInputElement }): void {
  const start = field.value.search(/[^\\/]*$/);
  const dot = field.value.lastIndexOf('.');
  field.setSelectionRange(dot > start ? start : field.value.length, dot > start ? dot : field.value.length);
}
