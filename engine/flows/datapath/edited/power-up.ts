// Reads what a controller's tags say of the hardware as a whole: its power-up words, and its controls during reset.
import { bitLength } from '../../../base/bits.ts';
import { type Diagnostic, error, warning } from '../../../base/diagnostics.ts';
import type { StateMachine } from '../../../fsm/model.ts';
import type { StateTable } from '../state-table.ts';
import { numberIn } from './format.ts';
import type { Wiring } from './wiring.ts';

type Report = (diagnostic: Diagnostic) => void;

const allFields = ({ tags }: StateMachine, key: string): string[][] =>
  tags.filter((tag) => tag.key === key).map(({ fields }) => fields);

export function initialOf(machine: StateMachine, { parts }: Wiring, report: Report): StateTable['initial'] {
  return allFields(machine, 'initial').flatMap(([name, ...numbers]) => {
    const part = parts.get(name);
    const [first, ...values] = numbers.map((text) => numberIn(text) ?? -1n);
    const refuse = (why: string): [] => {
      report(error(machine.position, `\`@initial ${name} ${numbers[0]}\` ${why}`));
      return [];
    };
    if (part?.kind !== 'reg' && part?.kind !== 'regfile' && part?.kind !== 'ram')
      return refuse('names no register or memory of the datapath');
    if (values.length === 0 || [first, ...values].some((number) => number < 0n))
      return refuse('needs the first word and then the values, in decimal');
    if (Number(first) + values.length > (part.kind === 'reg' ? 1 : part.depth))
      return refuse(`goes past the last word of ${name}`);
    if (values.some((value) => bitLength(value) > part.width)) return refuse(`has a value wider than ${name}`);
    return values.map((value, at) => ({ part: name, word: Number(first) + at, value }));
  });
}

export function restingOf(machine: StateMachine, wiring: Wiring, report: Report): StateTable['resting'] {
  const resting: StateTable['resting'] = new Map();
  for (const [control, text] of allFields(machine, 'resting')) {
    const [point, value] = [wiring.points.get(control), numberIn(text)];
    if (!point) report(warning(machine.position, `\`@resting ${control}\` names no control, and is passed over`));
    else if (value === undefined || wiring.rangeMissed(point, value))
      report(error(machine.position, `\`@resting ${control}\` needs a value that ${control} can take, in decimal`));
    else resting.set(control, value);
  }
  return resting;
}

export const cautionsOf = (machine: StateMachine): Diagnostic[] =>
  allFields(machine, 'caution').map((fields) => warning(machine.position, fields.join(' ')));
