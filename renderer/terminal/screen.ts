// The window's one xterm. It outlives its pane, so that closing or moving the pane loses nothing.
import { FitAddon } from '@xterm/addon-fit';
import { type ITheme, Terminal } from '@xterm/xterm';
import { stored } from '../state/edits.ts';
import { cancelRun } from '../state/runs.ts';
import { host, newJobName, reveal, workbench } from '../state/store.ts';
import { History } from './history.ts';
import { linksAt } from './links.ts';
import { readLogs } from './log.ts';
import { Prompt } from './prompt.ts';

const GREETING = '\x1b[90mEach run is logged here. Type help for the commands.\x1b[0m\n';

/** The keys that the terminal takes with Ctrl. The others are the workbench's shortcuts, or the browser's paste. */
const CONTROL_KEYS = ['a', 'c', 'e', 'l', 'u', 'w', 'ArrowLeft', 'ArrowRight'];

export interface Screen {
  /** Moves it into the pane, and fits it. */
  showIn(pane: HTMLElement): void;
  focus(): void;
}

const variable = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
const fileNames = (): string[] => workbench().project?.files.map(({ name }) => name) ?? [];

function currentTheme(): ITheme {
  return {
    background: variable('--surface'),
    foreground: variable('--text'),
    cursor: variable('--accent'),
    cursorAccent: variable('--on-accent'),
    selectionBackground: variable('--selected'),
    brightBlack: variable('--muted'),
    red: variable('--error'),
    green: variable('--good'),
    yellow: variable('--warning'),
    blue: variable('--accent'),
    cyan: variable('--accent'),
  };
}

function takesKey(terminal: Terminal, { key, ctrlKey, altKey, metaKey, shiftKey }: KeyboardEvent): boolean {
  // Tab completes, so Shift-Tab is the keyboard's way out.
  if (metaKey || /^F\d+$/.test(key) || (key === 'Tab' && shiftKey)) return false;
  if (!ctrlKey) return true;
  // AltGr comes as Ctrl and Alt; its character arrives as text all the same.
  return !altKey && !shiftKey && CONTROL_KEYS.includes(key) && !(key === 'c' && terminal.hasSelection());
}

function converse(terminal: Terminal): void {
  const history = new History(localStorage);
  const prompt = new Prompt({ screen: terminal, host: host(), history, fileNames, newJobName, stored, cancelRun });
  terminal.onData((data) => prompt.input(data));
  terminal.onResize(() => prompt.redraw());
  terminal.attachCustomKeyEventHandler((event) => takesKey(terminal, event));
  terminal.registerLinkProvider({
    provideLinks: (row, give) =>
      give(
        linksAt(terminal.buffer.active, row, fileNames(), ({ file, ...at }) =>
          reveal({ kind: 'file', name: file, as: 'text', at }),
        ),
      ),
  });
  prompt.print(GREETING);
  readLogs((text) => prompt.print(text));
}

function createScreen(pane: HTMLElement): Screen {
  const terminal = new Terminal({
    convertEol: true,
    scrollback: 10_000,
    fontFamily: variable('--mono'),
    fontSize: 12,
    lineHeight: 1.2,
    cursorStyle: 'bar',
    cursorInactiveStyle: 'none',
    drawBoldTextInBrightColors: false,
    theme: currentTheme(),
  });
  const fitter = new FitAddon();
  const holder = pane.appendChild(document.createElement('div'));
  holder.className = 'terminal-holder';
  terminal.loadAddon(fitter);
  terminal.open(holder);
  fitter.fit();
  new MutationObserver(() => {
    terminal.options.theme = currentTheme();
  }).observe(document.documentElement, { attributeFilter: ['data-theme'] });
  converse(terminal);
  return {
    showIn(other) {
      if (holder.parentElement !== other) other.append(holder);
      fitter.fit();
    },
    focus: () => terminal.focus(),
  };
}

let screen: Screen | undefined;

/** The pane must be in sight, since xterm measures its font there. */
export function screenIn(pane: HTMLElement): Screen {
  screen ??= createScreen(pane);
  screen.showIn(pane);
  return screen;
}
