// Turns a process into JavaScript statements. A clocked one queues its assignments, so that every read in an edge sees
// the values from before it, and an edge costs nothing for the registers that it leaves alone.
import { present } from '../../base/diagnostics.ts';
import type { Expression, Statement } from '../design.ts';
import { type Code, countCode, expressionCode, type NetCode, slotCode, storeCode } from './expressions.ts';
import { netOf, type Process } from './flatten.ts';
import type { Functions } from './functions.ts';
import { hold, isWide } from './runtime.ts';

export interface Target {
  functions: Functions;
  netCode: NetCode;
}

export function processCode(
  { body, reads, writes }: Process,
  { functions, netCode }: Target,
  clocked: boolean,
): string {
  const codeOf = (expression: Expression): Code => expressionCode(expression, reads, functions, netCode);
  const bodyCode = (statements: Statement[]): string => functions.sequence(statements.map(statementCode));
  const matched = (match: Expression): bigint | undefined => {
    if (match.kind === 'name') return reads.constants.get(match.name);
    return match.kind === 'constant' ? match.value : undefined;
  };

  function statementCode(statement: Statement): string {
    switch (statement.kind) {
      case 'assign': {
        const net = netOf(writes, statement.target);
        const { text } = codeOf(statement.value);
        if (!clocked) return `${slotCode(net)}=${text};`;
        return `${isWide(net.width) ? 'queueWide' : 'queue'}(${net.index},${text});`;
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
