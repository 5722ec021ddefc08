// Takes a netlist and gives its storage, and JavaScript functions over it that bring nets up to date and take a clock
// edge. The eager mode settles all logic after each change; the demand mode computes only what is asked for.
import { statementsIn } from '../walk.ts';
import { demandCode } from './demand.ts';
import { slotCode } from './expressions.ts';
import type { Net, Netlist } from './flatten.ts';
import { Functions } from './functions.ts';
import { type Logic, orderLogic } from './order.ts';
import { HELPERS, hold, isWide, Store } from './runtime.ts';
import { processCode, type Target } from './statements.ts';

export type Mode = 'eager' | 'demand';

interface Storage {
  /** A net's value is at its index in one of these two, according to its width. */
  narrow: Int32Array;
  wide: bigint[];
  stores: Store[];
}

export interface Machine extends Storage {
  /** Call it after an input or the storage has changed, before either of the others. */
  begin(): void;
  /** Makes the net's slot hold its value. Absent where `begin` has done that for all. */
  refresh?(net: Net): void;
  edge(): void;
}

type Routine = () => void;

/** `outputs` are the nets that are cheap to refresh in either mode. */
export function compile(netlist: Netlist, outputs: Net[], mode: Mode): Machine {
  const storage = powerUp(netlist);
  const logic = orderLogic(netlist.combinational);
  if (mode === 'demand') return demandMachine(netlist, logic, outputs, storage);
  const target = eagerTarget();
  const [begin, edge] = link(storage, target, [settleCode(logic, target), edgeCode(netlist, target)]);
  return { ...storage, begin, edge };
}

const eagerTarget = (): Target => ({ functions: new Functions(), netCode: slotCode });

const settleCode = (logic: Logic[], target: Target): string[] =>
  logic.map(({ process }) => processCode(process, target, false));

function demandMachine(netlist: Netlist, logic: Logic[], outputs: Net[], storage: Storage): Machine {
  const demand = demandCode(netlist, logic, outputs, new Functions());
  // The stamps are cleared before the count leaves V8's small integers.
  demand.functions.declarations.push(`const stamps=new Int32Array(${logic.length});var now=0;`);
  const opening = ['if(++now>1e9){now=1;stamps.fill(0);}', ...demand.opening];
  const asked = outputs.map((net) => [`${demand.netCode(net)};`]);
  const [open, edge, ...askers] = link(storage, demand, [opening, edgeCode(netlist, demand), ...asked]);
  let settle: Routine | undefined;
  let settled = false;
  // Whoever looks at an inner net, as a waveform does, is likely to look at them all.
  const settleAll = (): void => {
    if (!settle) {
      const target = eagerTarget();
      [settle] = link(storage, target, [settleCode(logic, target)]);
    }
    settle();
    settled = true;
  };
  const refreshers = netlist.nets.map((): Routine | undefined => undefined);
  for (const { targets } of logic) for (const net of targets) refreshers[net.index] = settleAll;
  for (const [index, net] of outputs.entries()) refreshers[net.index] = askers[index];
  return {
    ...storage,
    begin() {
      settled = false;
      open();
    },
    refresh(net) {
      if (!settled) refreshers[net.index]?.();
    },
    edge,
  };
}

function edgeCode({ clocked, memories }: Netlist, target: Target): string[] {
  const room = clocked.reduce((sum, { body }) => sum + statementsIn(body).length, 0);
  target.functions.declarations.push(
    `const slots=new Int32Array(${room}),values=new Int32Array(${room}),wideSlots=new Int32Array(${room}),wideValues=[];`,
    'var queued=0,wideQueued=0;',
    'function queue(slot,value){slots[queued]=slot;values[queued++]=value;}',
    'function queueWide(slot,value){wideSlots[wideQueued]=slot;wideValues[wideQueued++]=value;}',
  );
  return [
    ...clocked.map((process) => processCode(process, target, true)),
    'for(let i=0;i<queued;i++)narrow[slots[i]]=values[i];',
    'for(let i=0;i<wideQueued;i++)wide[wideSlots[i]]=wideValues[i];',
    'queued=wideQueued=0;',
    memories.length > 0 ? 'for(let i=0;i<stores.length;i++)stores[i].commit();' : '',
  ];
}

/** Gives a function for each list of statements. */
function link(storage: Storage, { functions }: Target, routines: string[][]): Routine[] {
  const entries = routines.map((statements) => functions.define(functions.sequence(statements)));
  const given = { ...storage, ...HELPERS, matches: functions.matches };
  const source = [
    '"use strict";',
    // As constants, so that V8 can fold them into optimised code.
    `const {${Object.keys(given)}}=given;`,
    ...storage.stores.map((_, index) => `const store${index}=stores[${index}];`),
    ...functions.declarations,
    `return [${entries}];`,
  ];
  return new Function('given', source.join('\n'))(given);
}

function powerUp({ nets, memories }: Netlist): Storage {
  return {
    narrow: Int32Array.from(nets, ({ initial, width }) => (isWide(width) ? 0 : Number(hold(initial, width)))),
    wide: nets.map(({ initial, width }) => (isWide(width) ? initial : 0n)),
    stores: memories.map((memory) => new Store(memory)),
  };
}
