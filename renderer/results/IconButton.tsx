import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';

interface Props {
  icon: LucideIcon;
  label: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon: Icon, label, ...rest }: Props): ReactElement {
  return (
    <button type="button" className="button quiet" title={label} aria-label={label} {...rest}>
      <Icon size={15} />
    </button>
  );
}
