import type { ReactElement } from 'react';

export function SimulationView(): ReactElement {
  return <div className="empty">Synthesize the design to simulate it.</div>;
}
