// A function with memory ports, and hardware for it built by hand: `for (i = 0; i < n; i++) b[i] = a[i] + 1`.
import { assign, literal, operation, ref, resize, when } from '../../../engine/rtl/build.ts';
import type { Expression, Item } from '../../../engine/rtl/design.ts';
import { hardwarePorts } from '../../../engine/verify/ports.ts';
import { programOf } from '../../support/program-text.ts';
import { clk, designOf, moduleOf, rst } from '../rtl/sim/modules.ts';

export type MemoryFault = 'word' | 'stale' | 'address' | 'idle';

export function incrementCase(fault?: MemoryFault) {
  const program = programOf(`in n u8; memory a s16 50 external; memory b s16 50 external
    block 0; %0:8 = read n; jump 1
    block 1; %1:8 = phi 0 0:8 2 %5; %2:1 = ltu %1 %0; branch %2 2 3
    block 2; %3:16 = load a %1; %4:16 = add %3 1:16; store b %1 %4; %5:8 = add %1 1:8; jump 1
    block 3; return`);
  const ports = hardwarePorts(program).map(({ name, width, direction, scalar }) => ({
    name,
    width,
    direction,
    scalar,
  }));
  const signals = [
    { name: 'state', width: 3 },
    { name: 'i', width: 8 },
  ];
  const named = Object.fromEntries([...ports, ...signals].map((signal) => [signal.name, ref(signal)]));
  const { state, i, n, start, a_rdata: word } = named;
  const [IDLE, READ, PAUSE, WRITE, DONE] = [0, 1, 2, 3, 4];
  const at = (code: number): Expression => operation('eq', state, literal(code, 3));
  const go = (code: number) => assign('state', literal(code, 3));
  const more = operation('ltu', i, n);
  const step = fault === 'word' ? resize(operation('ne', i, literal(2, 8)), 16) : literal(1, 16);
  const body = [
    when(operation('and', at(IDLE), start), [assign('i', literal(0, 8)), go(READ)]),
    when(at(READ), [when(more, [go(fault === 'stale' ? PAUSE : WRITE)], [go(DONE)])]),
    when(at(PAUSE), [go(WRITE)]),
    when(at(WRITE), [assign('i', operation('add', i, literal(1, 8))), go(READ)]),
    when(operation('or', at(DONE), ref(rst)), [go(IDLE)]),
  ];
  const reading = fault === 'address' ? at(READ) : operation('and', at(READ), more);
  const items: Item[] = [
    { kind: 'clocked', body },
    assign('done', at(DONE)),
    assign('a_enable', fault === 'idle' ? operation('or', reading, at(DONE)) : reading),
    assign('a_address', resize(i, 6)),
    assign('b_enable', at(WRITE)),
    assign('b_write', at(WRITE)),
    assign('b_address', resize(i, 6)),
    assign('b_wdata', operation('add', word, step)),
  ];
  const design = designOf(moduleOf('increment', [clk, rst, ...ports], items, { signals }));
  return { program, design, harness: { top: 'increment', ports: {} } };
}
