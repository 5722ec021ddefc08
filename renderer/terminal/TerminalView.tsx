import type { ReactElement } from 'react';

export function TerminalView(): ReactElement {
  return <section aria-label="Terminal" />;
}
