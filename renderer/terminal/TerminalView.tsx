import '@xterm/xterm/css/xterm.css';
import './terminal.css';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { useWorkbench } from '../state/store.ts';
import { type Screen, screenIn } from './screen.ts';

export function TerminalView(): ReactElement {
  const pane = useRef<HTMLElement>(null);
  const [screen, setScreen] = useState<Screen>();
  const request = useWorkbench(({ reveal }) =>
    reveal?.kind === 'view' && reveal.id === 'terminal' ? reveal : undefined,
  );

  useEffect(() => {
    const element = pane.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(() => {
      if (element.clientWidth > 0 && element.clientHeight > 0) setScreen(screenIn(element));
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!request) return undefined;
    // The shell brings the pane into sight first.
    const frame = requestAnimationFrame(() => screen?.focus());
    return () => cancelAnimationFrame(frame);
  }, [request, screen]);

  return <section ref={pane} className="terminal-pane" aria-label="Terminal" />;
}
