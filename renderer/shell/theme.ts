// The theme follows the system's until the user chooses one.
import { update, type Workbench, workbench } from '../state/store.ts';
import { recall, remember } from './memory.ts';

function show(theme: Workbench['theme']): void {
  // Views that read the colours when the store changes must find the new ones.
  document.documentElement.dataset.theme = theme;
  update({ theme });
}

export function followTheme(): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const follow = (): void => {
    const chosen = recall('theme');
    if (chosen === 'light' || chosen === 'dark') show(chosen);
    else show(system.matches ? 'dark' : 'light');
  };
  system.addEventListener('change', follow);
  follow();
}

export function toggleTheme(): void {
  const theme = workbench().theme === 'dark' ? 'light' : 'dark';
  remember('theme', theme);
  show(theme);
}
