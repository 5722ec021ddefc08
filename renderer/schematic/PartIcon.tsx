import type { ReactElement } from 'react';
import type { Part } from '../../engine/front/dp/model.ts';

export function PartIcon({ part }: { part: Part }): ReactElement {
  return <svg width={32} height={24} aria-hidden="true" data-kind={part.kind} />;
}
