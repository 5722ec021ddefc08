// Takes a netlist and gives its storage and two JavaScript functions over it: one settles the logic, one takes a clock
// edge. A register has a second slot for its next value, so that every read in an edge sees the values from before it.
import { present } from '../../base/diagnostics.ts';
import type { Expression, Statement } from '../design.ts';
import { type Code, countCode, expressionCode, slotCode, storeCode } from './expressions.ts';
import { type Net, type Netlist, netOf, type Process } from './flatten.ts';
import { Functions } from './functions.ts';
import { orderLogic } from './order.ts';
import { HELPERS, hold, isWide, Store } from './runtime.ts';

export interface Machine {
  /** A net's value is at its index in one of these two, according to its width. */
  narrow: Int32Array;
  wide: bigint[];
  stores: Store[];
  settle(): void;
  /** The logic must have settled. */
  edge(): void;
}

/** The slot that an assignment to a net goes to. */
type Destination = (net: Net) => number;

export function compile(netlist: Netlist): Machine {
  const functions = new Functions();
  const settle = orderLogic(netlist.combinational).map((process) =>
    processCode(process, functions, (net) => net.index),
  );
  const nextSlots = new Map<Net, number>();
  const nextSlot: Destination = (net) => {
    const slot = nextSlots.get(net) ?? netlist.nets.length + nextSlots.size;
    nextSlots.set(net, slot);
    return slot;
  };
  const edge = [
    ...netlist.clocked.map((process) => processCode(process, functions, nextSlot)),
    ...[...nextSlots].map(([{ index, width }, next]) => `${slotCode(index, width)}=${slotCode(next, width)};`),
    ...netlist.memories.map((_, index) => `store${index}.commit();`),
  ];
  const entries = [settle, edge].map((statements) => functions.define(functions.sequence(statements)));
  const storage = powerUp([...netlist.nets, ...nextSlots.keys()], netlist);
  const given = { ...storage, ...HELPERS, matches: functions.matches };
  const source = [
    '"use strict";',
    // As constants, so that V8 can fold them into optimised code.
    `const {${Object.keys(given)}}=given;`,
    ...netlist.memories.map((_, index) => `const store${index}=stores[${index}];`),
    ...functions.declarations,
    `return {settle:${entries[0]},edge:${entries[1]}};`,
  ];
  const code: Pick<Machine, 'settle' | 'edge'> = new Function('given', source.join('\n'))(given);
  return { ...storage, ...code };
}

function powerUp(slots: Net[], { memories }: Netlist): Pick<Machine, 'narrow' | 'wide' | 'stores'> {
  return {
    narrow: Int32Array.from(slots, ({ initial, width }) => (isWide(width) ? 0 : Number(hold(initial, width)))),
    wide: slots.map(({ initial, width }) => (isWide(width) ? initial : 0n)),
    stores: memories.map((memory) => new Store(memory)),
  };
}

function processCode({ body, reads, writes }: Process, functions: Functions, destination: Destination): string {
  const codeOf = (expression: Expression): Code => expressionCode(expression, reads, functions);
  const bodyCode = (statements: Statement[]): string => functions.sequence(statements.map(statementCode));
  const matched = (match: Expression): bigint | undefined => {
    if (match.kind === 'name') return reads.constants.get(match.name);
    return match.kind === 'constant' ? match.value : undefined;
  };

  function statementCode(statement: Statement): string {
    switch (statement.kind) {
      case 'assign': {
        const net = netOf(writes, statement.target);
        return `${slotCode(destination(net), net.width)}=${codeOf(statement.value).text};`;
      }
      case 'write': {
        const { memory, address, value } = statement;
        return `${storeCode(writes, memory)}.write(${countCode(codeOf(address))},${codeOf(value).text});`;
      }
      case 'if': {
        const [ifTrue, ifFalse] = [statement.ifTrue, statement.ifFalse].map(bodyCode);
        return `if(${codeOf(statement.condition).text}){${ifTrue}}else{${ifFalse}}`;
      }
      case 'case': {
        const arms = statement.arms.map(({ match, body }) => ({
          match: hold(present(matched(match), 'the constant of a case arm'), match.width),
          body: bodyCode(body),
        }));
        return functions.choice(codeOf(statement.subject).text, arms, bodyCode(statement.otherwise));
      }
    }
  }

  return bodyCode(body);
}
