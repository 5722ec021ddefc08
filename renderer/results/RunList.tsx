import type { ReactElement } from 'react';
import { useWorkbench } from '../state/store.ts';

export function RunList(): ReactElement {
  const runs = useWorkbench(({ project }) => project?.runs);
  return (
    <ul>
      {runs?.map(({ id, headline }) => (
        <li key={id}>{headline}</li>
      ))}
    </ul>
  );
}
