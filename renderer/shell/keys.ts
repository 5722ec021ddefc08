// Reads Electron's accelerators, so that one table gives the keys of the menus and of the page.

export type KeyPress = Record<'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey', boolean> & { key: string; code: string };

const ON_MAC = /Mac/.test(navigator.platform);
const PUNCTUATION: Record<string, string | undefined> = { Backquote: '`', Period: '.', Comma: ',' };

/** Alt on a Mac, a dead key or another script changes the character, and then the key's place counts. */
function nameOf({ key, code }: KeyPress): string {
  const isPlain = /^[ -~]+$/.test(key) && key !== 'Dead';
  return (isPlain ? key : (PUNCTUATION[code] ?? code.replace(/^Key/, ''))).toLowerCase();
}

export function matches(keys: string | undefined, press: KeyPress, onMac = ON_MAC): boolean {
  if (keys === undefined) return false;
  const parts = keys.replace('CmdOrCtrl', onMac ? 'Cmd' : 'Ctrl').split('+');
  return (
    press.ctrlKey === parts.includes('Ctrl') &&
    press.metaKey === parts.includes('Cmd') &&
    press.altKey === parts.includes('Alt') &&
    press.shiftKey === parts.includes('Shift') &&
    nameOf(press) === parts.at(-1)?.toLowerCase()
  );
}

export function keysText(keys: string, onMac = ON_MAC): string {
  if (!onMac) return keys.replace('CmdOrCtrl', 'Ctrl');
  return keys.replace('CmdOrCtrl+', '⌘').replace('Ctrl+', '⌃').replace('Alt+', '⌥').replace('Shift+', '⇧');
}
