// `npm run bench [-- NAME…]`. Run it on a machine that is doing nothing else.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchFsm } from './fsm.ts';
import { benchPrograms } from './programs.ts';
import { benchSchedule } from './schedule.ts';
import { benchSimulation } from './simulation.ts';
import { benchStateEditor } from './state-editor.ts';
import { benchSynthesis } from './synthesis.ts';
import { benchWorkbench } from './workbench.ts';

const BENCHES = {
  synthesis: benchSynthesis,
  simulation: benchSimulation,
  workbench: benchWorkbench,
  programs: benchPrograms,
  schedule: benchSchedule,
  fsm: benchFsm,
  'state-editor': benchStateEditor,
};

const wanted = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'kumiko-bench-'));
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
try {
  for (const [name, bench] of Object.entries(BENCHES))
    if (wanted.length === 0 || wanted.includes(name)) await bench(scratch);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
