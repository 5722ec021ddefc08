import type { ReactNode } from 'react';

/** A cell of a kumiko lattice. */
export function Logo({ size }: { size: number }): ReactNode {
  return (
    <svg className="shell-logo" width={size} height={size} viewBox="0 0 24 24" aria-hidden="true">
      <path d="M12 1.5 21 6.75v10.5L12 22.5 3 17.25V6.75Zm0 0v21M3 6.75l18 10.5m0-10.5L3 17.25" />
    </svg>
  );
}
