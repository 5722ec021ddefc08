import type { ReactElement } from 'react';
import type { SchematicProps } from './types.ts';

export function Schematic({ datapath }: SchematicProps): ReactElement {
  return <div className="schematic">{datapath.parts.map(({ name }) => name).join(' ')}</div>;
}
