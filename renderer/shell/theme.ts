// The theme follows the system's until the user chooses one.

import { update, type Workbench, workbench } from '../state/store.ts';
import { recall, remember } from './memory.ts';

// The choice is also kept in a cookie, since a page's storage is lost when `kumiko open` serves on another port.
const CHOSEN = /(?:^|; )kumiko-theme=(light|dark)/;
const COOKIE_SECONDS = 365 * 24 * 3600;

function show(theme: Workbench['theme']): void {
  // Views that read the colours when the store changes must find the new ones.
  document.documentElement.dataset.theme = theme;
  update({ theme });
}

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => {
    const chosen = CHOSEN.exec(document.cookie)?.[1] ?? recall('theme');
    if (chosen === 'light' || chosen === 'dark') show(chosen);
    else show(system.matches ? 'dark' : 'light');
  };
  system.addEventListener('change', follow);
  follow();
}

export function toggleTheme(): void {
  const theme = workbench().theme === 'dark' ? 'light' : 'dark';
  remember('theme', theme);
  // biome-ignore lint/suspicious/noDocumentCookie: it is read before the first paint, and the Cookie Store API is asynchronous
  document.cookie = `kumiko-theme=${theme}; max-age=${COOKIE_SECONDS}; samesite=strict`;
  show(theme);
}
