import { type KeyboardEvent, type ReactNode, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';

export interface MenuItem {
  title: string;
  keys?: string;
  startsGroup?: boolean;
  disabled?: boolean;
  run(): void;
}

interface MenuProps {
  label: string;
  items: MenuItem[];
  at: { x: number; y: number };
  onClose(): void;
  /** The left and right arrows, in a menu bar. */
  onSideways?(by: number): void;
}

export function below(element: Element): MenuProps['at'] {
  const { left, bottom } = element.getBoundingClientRect();
  return { x: left, y: bottom + 2 };
}

/** Moves the focus up and down among those of the target's descendants that match. */
export function moveFocus(event: KeyboardEvent<HTMLElement>, selector: string): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
  const at = items.findIndex((item) => item.matches(':focus'));
  const index = { ArrowDown: (at + 1) % items.length, ArrowUp: Math.max(at, 0) - 1, Home: 0, End: -1 }[event.key];
  if (index === undefined) return;
  event.preventDefault();
  items.at(index)?.focus();
}

export function Menu({ label, items, at, onClose, onSideways }: MenuProps): ReactNode {
  const menu = useRef<HTMLDivElement>(null);
  const opener = useRef(document.activeElement);
  useLayoutEffect(() => {
    const element = menu.current;
    if (!element) return;
    element.style.left = `${Math.min(at.x, innerWidth - element.offsetWidth)}px`;
    element.style.top = `${Math.max(0, Math.min(at.y, innerHeight - element.offsetHeight))}px`;
    (element.querySelector<HTMLElement>('button:enabled') ?? element).focus();
  }, [at]);
  const close = (): void => {
    if (opener.current instanceof HTMLElement) opener.current.focus();
    onClose();
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    event.stopPropagation();
    moveFocus(event, 'button:enabled');
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') onSideways?.(event.key === 'ArrowLeft' ? -1 : 1);
    if (event.key !== 'Escape' && event.key !== 'Tab') return;
    event.preventDefault();
    close();
  };
  return createPortal(
    <div
      ref={menu}
      className="shell-menu"
      role="menu"
      aria-label={label}
      tabIndex={-1}
      onKeyDown={onKeyDown}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || onClose()}
    >
      {items.map(({ title, keys, startsGroup, disabled, run }) => (
        <button
          key={title}
          type="button"
          role="menuitem"
          className={startsGroup ? 'shell-starts-group' : undefined}
          disabled={disabled}
          onPointerMove={({ currentTarget }) => currentTarget.focus()}
          onClick={() => {
            close();
            run();
          }}
        >
          {title}
          {keys && <kbd>{keys}</kbd>}
        </button>
      ))}
    </div>,
    document.body,
  );
}
