// Reads the lines between `module NAME` and `end`: the pins, and an expression for each output under each control value.
import { type Diagnostic, error, fail, warning } from '../../base/diagnostics.ts';
import { readFormula } from './formula.ts';
import { expressionOf } from './formula-widths.ts';
import { MOST_MODULE_PINS } from './limits.ts';
import { attempt, type Line, type Token } from './line.ts';
import type { PartFunction, PartModule, PinShape } from './model.ts';
import { bitsText, suggestion } from './wording.ts';

export const MODULE_KEYWORDS: readonly string[] = ['input', 'output', 'when', 'always'];

type Result = PartFunction['results'][number];
type Direction = 'input' | 'output';
type Pins = Map<string, { direction: Direction; width: number; token: Token; used: boolean }>;

function declarePin(line: Line, pins: Pins): void {
  const direction = line.next().text === 'input' ? 'input' : 'output';
  const token = line.name("the pin's name");
  if (pins.has(token.text)) fail(token.position, `the module already has a pin '${token.text}'`);
  if (pins.size === MOST_MODULE_PINS) fail(token.position, `a module may have at most ${MOST_MODULE_PINS} pins`);
  pins.set(token.text, { direction, width: line.quantity('width'), token, used: false });
  line.end();
}

function usePin({ text, position }: Token, direction: Direction, pins: Pins): number {
  const pin = pins.get(text);
  if (!pin) fail(position, `the module has no pin '${text}'${suggestion(text, pins.keys())}`);
  if (pin.direction !== direction) {
    const rule = direction === 'input' ? 'an expression reads only inputs' : 'only an output can be given a value';
    fail(position, `'${text}' is an ${pin.direction}, and ${rule}`);
  }
  pin.used = true;
  return pin.width;
}

/** Reads `: y = …, z = …`, and gives these results after those that hold already. */
function readResults(line: Line, pins: Pins, holding: Result[], diagnostics: Diagnostic[]): Result[] {
  const given = new Set(holding.map(({ output }) => output));
  line.expect(':');
  const results = line.list((): Result => {
    const target = line.name('an output pin');
    const { text: output, position } = target;
    const width = usePin(target, 'output', pins);
    if (given.has(output)) fail(position, `'${output}' already has a value, on this line or from 'always'`);
    given.add(output);
    line.expect('=');
    const formula = readFormula(line, (name) => usePin(name, 'input', pins));
    if (formula.width > width) {
      const way = `take a slice, as in (...)[${width - 1}:0]`;
      fail(position, `'${output}' is ${bitsText(width)} wide, but its value has ${bitsText(formula.width)}; ${way}`);
    }
    return { output, value: expressionOf(formula, width, diagnostics) };
  });
  line.end();
  return [...holding, ...results];
}

/** Gives nothing if the module has an error. */
export function parseModule(name: Token, lines: Line[], diagnostics: Diagnostic[]): PartModule | undefined {
  const pins: Pins = new Map();
  const functions = new Map<number, PartFunction>();
  let always: Result[] = [];
  const readAll = (keywords: string[], read: (line: Line) => void): boolean =>
    lines
      .filter((line) => keywords.includes(line.first))
      .map((line) => attempt(diagnostics, () => read(line)))
      .every(Boolean);

  if (!readAll(['input', 'output'], (line) => declarePin(line, pins))) return undefined;
  const alwaysRead = readAll(['always'], (line) => {
    line.next();
    always = readResults(line, pins, always, diagnostics);
  });
  const whensRead = readAll(['when'], (line) => {
    line.next();
    const { position } = line.peek();
    const control = line.quantity('control value');
    if (functions.has(control)) fail(position, `the module already has a 'when ${control}'`);
    functions.set(control, { control, name: `${control}`, results: readResults(line, pins, always, diagnostics) });
  });
  if (!alwaysRead || !whensRead) return undefined;

  const shapes = (direction: Direction): PinShape[] =>
    [...pins].filter(([, pin]) => pin.direction === direction).map(([pin, { width }]) => ({ name: pin, width }));
  if (functions.size === 0) functions.set(0, { control: 0, name: 'always', results: always });
  if (shapes('output').length === 0) diagnostics.push(error(name.position, `the module '${name.text}' has no output`));
  for (const { direction, token, used } of pins.values()) {
    if (used) continue;
    if (direction === 'input') diagnostics.push(warning(token.position, `no expression reads '${token.text}'`));
    else diagnostics.push(error(token.position, `no 'when' or 'always' gives '${token.text}' a value`));
  }
  return { name: name.text, inputs: shapes('input'), outputs: shapes('output'), functions: [...functions.values()] };
}
