// Says why a behaviour does not fit a datapath, and looks for the smallest change that makes it fit. A change is offered
// only after scheduling with it has succeeded.

import { type Diagnostic, error, formatPosition, note, type Position } from '../../../base/diagnostics.ts';
import { counted } from '../../../base/wording.ts';
import type { Datapath, Part } from '../../../front/dp/model.ts';
import { pinText, UNIT_OPERATIONS } from '../../../front/dp/parts.ts';
import type { Program } from '../../../ir/program.ts';
import { type Action, startsOf, wordName } from '../plan/actions.ts';
import type { BlockFailure } from '../plan/block.ts';
import type { Binding } from '../prepare/ports.ts';
import type { Contents } from '../route/contents.ts';
import { type Method, type Obstacle, type Refusal, schedule, scheduleAs } from '../schedule.ts';
import { atomText, describe, plainName } from '../values/describe.ts';
import { type Atom, operandsOf, type Pattern, type Word } from '../values/words.ts';
import { type Blockage, blockagesOf, sourcesOf } from './blockage.ts';
import { addOperation, addStorage, addUnit, addWire, type Edit, type Idea, sizeOf } from './edits.ts';

interface Diagnosis {
  position: Position;
  message: string;
  ideas: Idea[];
}

const CONTENTION: Record<Method, string> = {
  default: "its values get in one another's way, and no spare register is within reach to keep one in",
  dcs: 'no path does it in one cycle',
};

const MOST_EDITS = 4;
const IDEAS_TRIED = 24;
const STEPS_PER_KIND = 80_000;
const QUICK = { repair: 6000, improve: 0 };

export function explain(behaviour: Program, binding: Binding, method: Method, refusal: Refusal): Diagnostic[] {
  const { position, message } = diagnose(refusal, method);
  const problem = error(position, message);
  if (method === 'dcs' && schedule(behaviour, binding, 'default', QUICK).kind === 'schedule') {
    const limit = '--method dcs runs each operation on one unit, from registers to a register, in one cycle';
    return [problem, note(position, `${limit}; the default method can schedule this`)];
  }
  if (refusal.obstacle.kind === 'array') return [problem];
  const cure = cureFor(behaviour, binding, method, refusal);
  if (cure.edits.length === 0)
    return [
      problem,
      note(binding.datapath.position, 'no single added wire, operation, unit or register was found to help'),
    ];
  const notes = cure.edits.map(({ edit, at }, index) => {
    const statements = [
      ...edit.remove.map((text) => `\n    - ${text}`),
      ...edit.add.map((text) => `\n    + ${text}`),
    ].join('');
    const effect = index + 1 === cure.edits.length && cure.complete ? 'makes it work' : 'gets past this';
    const { summary, remove, add } = edit;
    return {
      ...note(at, `${index === 0 ? 'adding' : 'then, adding'} ${summary} ${effect}:${statements}`),
      remedy: { summary, remove, add },
    };
  });
  return [
    problem,
    ...notes,
    ...(cure.left ? [note(cure.left.position, `this would then remain: ${cure.left.message}`)] : []),
  ];
}

interface Cure {
  edits: { edit: Edit; at: Position }[];
  complete: boolean;
  left?: Diagnosis;
}

/** Takes the smallest edit that ends the trouble; failing that, the smallest that gets further, and looks again. */
function cureFor(behaviour: Program, binding: Binding, method: Method, start: Refusal): Cure {
  const cure: Cure = { edits: [], complete: false };
  const met = new Set<string>();
  const keyOf = ({ position, message }: Diagnosis): string => `${formatPosition(position)} ${message}`;
  const steps = new Map<Edit['kind'], number>();
  for (let diagnosis: Diagnosis | undefined = diagnose(start, method); diagnosis && cure.edits.length < MOST_EDITS; ) {
    met.add(keyOf(diagnosis));
    const ideas: Idea[] = [...new Map(diagnosis.ideas.map((idea): [string, Idea] => [idea.summary, idea])).values()];
    const edits: Edit[] = ideas.slice(0, IDEAS_TRIED).flatMap((idea) => idea.make() ?? []);
    let further: { edit: Edit; left: Diagnosis; progress: number } | undefined;
    for (const edit of edits.sort((a, b) => sizeOf(a) - sizeOf(b))) {
      const spent = steps.get(edit.kind) ?? 0;
      if (spent > STEPS_PER_KIND) continue;
      const result = scheduleAs(behaviour, { ...binding, datapath: edit.datapath }, method, start.variant, QUICK);
      steps.set(edit.kind, spent + result.steps);
      if (result.kind === 'schedule')
        return { edits: [...cure.edits, { edit, at: diagnosis.position }], complete: true };
      const left = diagnose(result, method);
      const progress = formatPosition(left.position) === formatPosition(diagnosis.position) ? 0 : 1;
      if (!met.has(keyOf(left)) && (!further || progress > further.progress)) further = { edit, left, progress };
    }
    if (further) cure.edits.push({ edit: further.edit, at: diagnosis.position });
    cure.left ??= further?.left;
    diagnosis = further?.left;
  }
  // A chain that leads nowhere is guesswork past its first link.
  return { ...cure, edits: cure.edits.slice(0, 1) };
}

function diagnose({ obstacle, fabric }: Refusal, method: Method): Diagnosis {
  const { datapath } = fabric.network;
  if (obstacle.kind === 'failure') return failedAction(obstacle, datapath, method);
  if (obstacle.kind === 'homeless') return noHome(obstacle, datapath);
  const { name, sourceName, width, depth, position } = obstacle.memory;
  const need = `\`ram NAME ${width} ${depth}\``;
  return {
    position,
    message: `no RAM has room for the array ${sourceName ?? name}, which needs ${need} or larger`,
    ideas: [],
  };
}

function storageIdeas(datapath: Datapath): Idea[] {
  const files = datapath.parts.filter((part) => part.kind === 'regfile');
  const registers = datapath.parts.filter((part) => part.kind === 'reg');
  return [
    ...[1, 2, 4, 8, 16, 64].flatMap((words) => files.map((part) => addStorage(datapath, part, words))),
    ...registers.map((part) => addStorage(datapath, part, 1)),
  ];
}

function noHome({ variable, width, bank }: Extract<Obstacle, { kind: 'homeless' }>, datapath: Datapath): Diagnosis {
  const { position, sourceName } = variable;
  const name = sourceName ? plainName(sourceName) : 'an intermediate value';
  if (bank)
    return {
      position,
      message: `${name} needs ${width} bits, but the register ${bank.part} has ${bank.width}; widen it, or narrow ${name}`,
      ideas: [],
    };
  const wideEnough = datapath.parts.some(
    (part) => ['reg', 'regfile', 'ram'].includes(part.kind) && 'width' in part && part.width >= width,
  );
  const reason = wideEnough
    ? 'every register that is wide enough is in use at the same time'
    : 'no register is that wide';
  return {
    position,
    message: `${name} needs a register of ${counted(width, 'bit')}, but ${reason}`,
    ideas: storageIdeas(datapath),
  };
}

function subjectOf(contents: Contents, action: Action): string {
  const { values } = contents.derivations;
  if (action.kind === 'test') return `test \`${describe(values, action.probes[0].pattern)}\``;
  const value = describe(values, action.pattern);
  if (action.kind === 'show') return `put \`${value}\` on ${action.port}`;
  if (action.kind === 'store') return `store \`${value}\` in ${plainName(action.memory)}`;
  return `put \`${value}\` in ${wordName({ id: action.cell ?? action.bank.first, bank: action.bank })}`;
}

function failedAction({ contents, actions }: BlockFailure, datapath: Datapath, method: Method): Diagnosis {
  const { values } = contents.derivations;
  const blockages = blockagesOf(contents, actions);
  const [first] = blockages;
  if (!first) {
    const subject = actions.map((action) => subjectOf(contents, action)).join(' and ');
    const message = `cannot ${subject}: ${CONTENTION[method]}`;
    return {
      position: actions[0].position,
      message,
      ideas: [...directWires(contents, actions, datapath), ...storageIdeas(datapath)],
    };
  }
  const { culprit, pattern, sink, kind } = first;
  const subject = culprit ? `run \`${atomText(values, culprit)}\`` : subjectOf(contents, actions[0]);
  const reason =
    kind === 'unreachable'
      ? `\`${describe(values, pattern)}\` cannot reach ${sink ? pinText(sink) : 'any status'}`
      : unmadeReason(contents, first);
  const ideas = blockages.flatMap((blockage) => ideasFor(contents, blockage, datapath));
  return { position: culprit?.position ?? actions[0].position, message: `cannot ${subject}: ${reason}`, ideas };
}

/** The unit operations that would give the pattern, with the width that they need. */
function operationsFor(contents: Contents, pattern: Pattern): { names: string[]; width: number; atom?: Atom } {
  const { values } = contents.derivations;
  const atom = values.wholeAtom(pattern);
  if (!atom || !('operands' in atom) || atom.kind === 'load')
    return { names: ['shl', 'shr', 'sra', 'and', 'or'], width: pattern.bits.length };
  const operands = operandsOf(atom);
  const signed = operands.some(({ low }) => low < 0n);
  const operandWidth = Math.max(...operands.map(({ bits }) => bits.length - (signed ? 0 : 1)));
  if (atom.kind === 'lt' || atom.kind === 'ge')
    return { names: [`${atom.kind}${signed ? '' : 'u'}`], width: operandWidth, atom };
  if (atom.kind === 'shr') return { names: [signed ? 'sra' : 'shr'], width: operandWidth, atom };
  return {
    names: [atom.kind],
    width: atom.kind === 'eq' || atom.kind === 'ne' ? operandWidth : pattern.bits.length,
    atom,
  };
}

function unmadeReason(contents: Contents, { pattern, sink }: Blockage): string {
  const { values } = contents.derivations;
  const { names, width, atom } = operationsFor(contents, pattern);
  const target = sink ? pinText(sink) : 'a status';
  if (!atom) return `no wire or unit can bring \`${describe(values, pattern)}\` to ${target}`;
  const own = UNIT_OPERATIONS.includes(names[0]) ? '' : '; define a `module` that does';
  return `no unit can do \`${names[0]}\` on ${width} bits for ${target}${own}`;
}

function ideasFor(contents: Contents, { kind, pattern, sink, sources }: Blockage, datapath: Datapath): Idea[] {
  const { values } = contents.derivations;
  const { names, width, atom } = operationsFor(contents, pattern);
  const operations = names.filter((name) => UNIT_OPERATIONS.includes(name));
  const units = datapath.parts.filter(
    (part): part is Extract<Part, { kind: 'unit' }> => part.kind === 'unit' && part.width >= width,
  );
  const taught = units.flatMap((unit) =>
    operations.filter((name) => !unit.operations.includes(name)).map((name) => addOperation(datapath, unit, name)),
  );
  const wires = kind === 'unreachable' ? sources.map((source) => addWire(datapath, source, sink)) : [];
  if (!atom || operations.length === 0) return kind === 'unreachable' ? wires : taught;
  const sourceOf = (word: Word): ReturnType<typeof sourcesOf> =>
    sourcesOf(contents, values.low(word, width)).slice(0, 1);
  const inputs = operandsOf(atom).flatMap((word, i) => sourceOf(word).map((source) => ({ pin: 'ab'[i], source })));
  const unit =
    inputs.length === operandsOf(atom).length
      ? [addUnit(datapath, { operation: operations[0], width, inputs, sink })]
      : [];
  return [...wires, ...taught, ...unit];
}

/** Wires that would take each operand, or the result, straight to where it is wanted. */
function directWires(contents: Contents, actions: Action[], datapath: Datapath): Idea[] {
  const needs = actions.flatMap((action) => startsOf(contents, action).at(-1)?.needs ?? []);
  for (const { pattern } of needs) {
    if (needs.length > IDEAS_TRIED / 2) break;
    const ways = contents.holdersOf(pattern).length > 0 ? [] : contents.derivations.of(pattern);
    needs.push(...(ways.find((way) => contents.costOfWay(way) < Infinity)?.needs ?? []));
  }
  return needs.flatMap(({ pattern, node }) =>
    node.sink
      ? sourcesOf(contents, pattern)
          .slice(0, 1)
          .map((source) => addWire(datapath, source, node.sink))
      : [],
  );
}
