// Asks how a wire is to be made. It opens in the top layer, where no pane clips it.
import { type KeyboardEvent, type ReactElement, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { sourceProblem } from '../../engine/front/dp/edit.ts';
import { moveFocus } from '../shell/Menu.tsx';
import { type Editing, type Question, refusalOf } from './editing.ts';
import { TextField } from './TextField.tsx';

const MARGIN = 8;
const within = (wanted: number, most: number): string => `${Math.max(MARGIN, Math.min(wanted, most - MARGIN))}px`;

export function WiringQuestion({ editing, question }: { editing: Editing; question: Question }): ReactElement {
  const { source, sink, choices, at } = question;
  const box = useRef<HTMLDivElement>(null);
  const cancel = useEffectEvent(() => editing.answer());
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return undefined;
    const opener = document.activeElement;
    element.showPopover();
    element.style.left = within(at.x + MARGIN, innerWidth - element.offsetWidth);
    element.style.top = within(at.y + MARGIN, innerHeight - element.offsetHeight);
    element.querySelector('button')?.focus();
    const dismiss = ({ target }: PointerEvent): void => {
      if (!element.contains(target as Node)) cancel();
    };
    document.addEventListener('pointerdown', dismiss, true);
    return () => {
      document.removeEventListener('pointerdown', dismiss, true);
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, [at]);

  const press = (event: KeyboardEvent<HTMLElement>): void => {
    event.stopPropagation();
    if (event.key === 'Escape') editing.answer();
    if (event.key.startsWith('Arrow')) moveFocus(event, 'button, input');
  };
  const check = (text: string): string | undefined => sourceProblem(editing.design.datapath, text, sink);
  let mismatch: string | undefined;
  refusalOf(() => {
    mismatch = check(source)?.split(';')[0];
  });
  // Leaving the field, as for one of the choices, must not make a wire; only Enter does.
  const typed = (text: string, input: HTMLElement): void => {
    if (document.activeElement === input) editing.answer({ kind: 'fitted', title: text, source: text });
  };
  return (
    <div
      ref={box}
      popover="manual"
      className="dp-popover"
      role="dialog"
      aria-label={`Wire ${source} to ${sink}`}
      onKeyDown={press}
    >
      <p>{mismatch ?? `${sink} already has a driver`}</p>
      {choices.map((choice) => (
        <button key={choice.title} type="button" className="dp-choice" onClick={() => editing.answer(choice)}>
          {choice.title}
          <code>{choice.source}</code>
        </button>
      ))}
      {mismatch && <TextField label="Or type it" owner={source} value={source} check={check} commit={typed} />}
    </div>
  );
}
