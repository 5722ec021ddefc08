// Each edit, made to an untidy and partly broken text, must read back as the same edit made to the model.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../../engine/base/random.ts';
import { addStorage, addUnit, addWire, wholePin } from '../../../../engine/flows/datapath/advice/edits.ts';
import * as dp from '../../../../engine/front/dp/edit.ts';
import { parseDatapath } from '../../../../engine/front/dp/index.ts';
import { pinsOf, pinText } from '../../../../engine/front/dp/parts.ts';
import { sourceText, wireText } from '../../../../engine/front/dp/text.ts';

const EXAMPLES = ['gcd/subtractor', 'multiplier/one_shifter', 'ram/three_bus', 'single-bus/single_bus'].map((name) =>
  readFileSync(`resources/examples/${name}.dp`, 'utf8'),
);
const JUNK = ['reg', '???', 'mux lost 8', '{ -> ,', 'module twice\n input a 1\n output y 1\n always: y = a\nend'];

function untidy(text, { below }) {
  const space = () => [' ', ' ', '   ', '\t'][below(4)];
  const lines = text.split('\n').flatMap((line, i) => {
    if (/^(#|datapath|$)/.test(line)) return line;
    const spaced = line.replace(/ +/g, space).replace(/[.[]/g, (mark) => (below(8) === 0 ? ` ${mark} ` : mark));
    const comment = below(3) === 0 ? `${space()}# ${i}: ${line}` : '';
    return [spaced + comment, ...(below(12) === 0 ? [JUNK[below(JUNK.length)]] : [])];
  });
  return lines.join('\n').replaceAll('\n', ['\n', '\r\n'][below(2)]);
}

const read = (text) => parseDatapath({ path: '', text });
const comments = (text) => text.match(/#.*/g);
const partText = (part) => JSON.stringify([part.kind, part.name, Object.entries(dp.fieldsOf(part)).sort()]);
const shape = ({ parts, wires }) => [...parts.map(partText), ...wires.map(wireText)].sort();
const endsOf = (parts, side) =>
  parts.flatMap((part) =>
    pinsOf(part)[side].map(({ name, width }) => ({ pin: { part: part.name, pin: name }, width })),
  );

/** `trial` gives the edited text, and the datapath that it should be. */
function holds(trial) {
  const property = fc.property(fc.nat(), (seed) => {
    const random = seededRandom(seed);
    const pick = (items) => items[random.below(items.length)];
    const text = untidy(pick(EXAMPLES), random);
    const before = read(text);
    const [edited, expected] = trial(text, before.datapath, pick);
    const after = read(edited);
    expect(shape(after.datapath)).toEqual(shape({ ...before.datapath, ...expected }));
    expect(after.diagnostics).toHaveLength(before.diagnostics.length);
    expect(comments(edited)).toEqual(comments(text));
    expect(/(?<!\r)\n/.test(edited)).toBe(/(?<!\r)\n/.test(text));
  });
  fc.assert(property, { seed: 7, numRuns: 80, endOnFailure: true });
}

test('adding a part and deleting it gives back every byte', () =>
  holds((text, { parts }, pick) => {
    const model = pick(parts);
    const name = dp.freshName(text, model.name);
    const edited = dp.addPart(text, { kind: model.kind, name, ...dp.fieldsOf(model) });
    expect(dp.deleteItems(edited, { parts: [name], wires: [] })).toBe(text);
    return [edited, { parts: [...parts, { ...model, name }] }];
  }));

test('renaming', () =>
  holds((text, { parts, wires }, pick) => {
    const [{ name }, to] = [pick(parts), pick(['z', 'größe', 'a_rather_long_name', 'end', 'module', 'reg'])];
    const pin = (each) => (each.part === name ? { ...each, part: to } : each);
    const piece = (each) => (each.pin ? { ...each, pin: pin(each.pin) } : each);
    return [
      dp.renamePart(text, name, to),
      {
        parts: parts.map((part) => (part.name === name ? { ...part, name: to } : part)),
        wires: wires.map(({ source, sink }) => ({ source: source.map(piece), sink: pin(sink) })),
      },
    ];
  }));

test('deleting', () =>
  holds((text, { parts, wires }, pick) => {
    const [names, chosen] = [[pick(parts).name, pick(parts).name], new Set([pick(wires), pick(wires), pick(wires)])];
    const left = wires.flatMap((wire) => {
      const source = wire.source.filter(({ pin }) => !names.includes(pin?.part));
      const isBare = source.length < wire.source.length && !source.some(({ pin }) => pin);
      return chosen.has(wire) || names.includes(wire.sink.part) || isBare ? [] : { ...wire, source };
    });
    return [
      dp.deleteItems(text, { parts: names, wires: [...chosen].map(wireText) }),
      { parts: parts.filter(({ name }) => !names.includes(name)), wires: left },
    ];
  }));

test('adding a wire, and changing a source', () =>
  holds((text, { wires }, pick) => {
    const [changed, { source }, { sink }] = [pick(wires), pick(wires), pick(wires)];
    const edited = dp.changeSource(text, wireText(changed), sourceText(source));
    return [
      dp.addWire(edited, sourceText(source), pinText(sink)),
      { wires: [...wires.map((wire) => (wire === changed ? { ...wire, source } : wire)), { source, sink }] },
    ];
  }));

test('a cut and a paste of everything', () =>
  holds((text, datapath) => {
    const parts = datapath.parts.map(({ name }) => name);
    const pasted = dp.paste(dp.deleteItems(text, { parts, wires: [] }), dp.copyParts(text, parts, new Map()));
    expect(shape(read(pasted.text).datapath)).toEqual(shape(datapath));
    return [text, {}];
  }));

test('a remedy gives the datapath that the advice measured', () =>
  holds((text, datapath, pick) => {
    const output = () => {
      const { pin, width } = pick(endsOf(datapath.parts, 'outputs'));
      return wholePin(pin, width);
    };
    const { pin: sink, width } = pick(endsOf(datapath.parts, 'inputs'));
    const inputs = ['a', 'b'].map((pin) => ({ pin, source: output() }));
    const edit = pick([
      addWire(datapath, output(), sink),
      addUnit(datapath, { operation: 'xor', width, inputs, sink }),
      addStorage(datapath, pick(datapath.parts.filter(({ kind }) => kind === 'reg' || kind === 'regfile')), 2),
    ]).make();
    fc.pre(edit !== undefined);
    return [dp.applyRemedy(text, edit), edit.datapath];
  }));
