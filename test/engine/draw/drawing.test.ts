import { globSync, readFileSync } from 'node:fs';
import ELK from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../../engine/base/random.ts';
import { follow } from '../../../engine/draw/follow.ts';
import {
  type Drawing,
  drawDatapath,
  drawingToSvg,
  drawPlaced,
  placeParts,
  tidyLayout,
} from '../../../engine/draw/index.ts';
import { emptyLayout } from '../../../engine/draw/layout.ts';
import { moveParts } from '../../../engine/draw/place.ts';
import { parseDatapath, readDatapath } from '../../../engine/front/dp/index.ts';
import { wireText } from '../../../engine/front/dp/text.ts';
import { fiftyParts } from '../../bench/designs.ts';
import { largeDatapath } from '../../support/large-datapath.ts';
import { faultsOf } from './faults.ts';

const elk = new ELK.default();
const parse = (text: string) => parseDatapath({ path: 'test.dp', text }).datapath;
const MULTIPLIER = readFileSync('resources/examples/multiplier/one_shifter.dp', 'utf8');
const multiplier = parse(MULTIPLIER);
const layout = await placeParts(multiplier, emptyLayout(), elk);
const drawn = drawPlaced(multiplier, layout);

const unrouted = ({ wires }: Drawing) =>
  wires.filter(({ lines }) => lines.some(({ from, to }) => !from || !to)).map(({ text }) => text);
const labelsOf = ({ wires }: Drawing, wire: string) =>
  wires.find(({ text }) => text === wire)!.lines.flatMap(({ label }) => label?.text ?? []);
const waysOf = ({ wires }: Drawing) =>
  new Map(wires.map(({ text, lines }) => [text, JSON.stringify(lines.map(({ points }) => points))]));
const changedIn = (after: Drawing) =>
  [...waysOf(after)].filter(([text, way]) => (waysOf(drawn).get(text) ?? way) !== way).map(([text]) => text);

describe('a fresh drawing', () => {
  const examples = globSync('resources/examples/*/*.dp').map((path) => [path, readFileSync(path, 'utf8')]);
  test.each([...examples, ['fifty parts', fiftyParts()], ['500 parts', largeDatapath()]])(
    'of %s shows every wire, without a fault',
    async (path, text) => {
      const { datapath } = readDatapath({ path, text });
      const drawing = await drawDatapath(datapath, emptyLayout(), elk);
      expect(drawing.parts).toHaveLength(datapath.parts.length);
      expect(drawing.wires.map(({ text }) => text).sort()).toEqual(datapath.wires.map(wireText).sort());
      expect(unrouted(drawing)).toEqual([]);
      expect(faultsOf(drawing)).toEqual([]);
    },
    60_000,
  );

  test('flows from the inputs through the registers and units', () => {
    const xs = ['a_port', 'mux_2', 'a', 'mux_7', 'shifter'].map((name) => layout.parts[name].x);
    expect(xs).toEqual([...new Set(xs)].sort((a, b) => a - b));
  });

  test('is the picture that its stored layout gives', async () => {
    const reopened = await drawDatapath(parse(MULTIPLIER), JSON.parse(JSON.stringify(layout)), elk);
    expect(reopened).toEqual(await drawDatapath(multiplier, emptyLayout(), elk));
  });
});

describe('an edit', () => {
  test('that adds a part puts it by what it connects to, and leaves the rest', async () => {
    const edited = parse(`${MULTIPLIER}reg extra 4\nadder.y -> extra.d\n`);
    const placed = await placeParts(edited, layout, elk);
    const { extra, ...others } = placed.parts;
    expect(others).toEqual(layout.parts);
    expect(Math.hypot(extra.x - others.adder.x, extra.y - others.adder.y)).toBeLessThan(250);
    expect(faultsOf(drawPlaced(edited, placed))).toEqual([]);
    expect(
      changedIn(drawPlaced(edited, placed)).filter((text) => !text.startsWith('adder.y')).length,
    ).toBeLessThanOrEqual(1);
  });

  test('that deletes a wire moves few others', () => {
    const counts = multiplier.wires.map(
      (gone) =>
        changedIn(drawPlaced({ ...multiplier, wires: multiplier.wires.filter((wire) => wire !== gone) }, layout))
          .length,
    );
    expect(counts.reduce((sum, count) => sum + count) / counts.length).toBeLessThan(2);
  });

  test('that is only proposed moves nothing and is not stored', async () => {
    const proposed = parse(`${MULTIPLIER}status zero\nb.q[0] -> zero\n`);
    const ghost = { parts: ['zero'], wires: ['b.q[0] -> zero'] };
    expect(await placeParts(proposed, layout, elk, ghost)).toBe(layout);
    const drawing = drawPlaced(proposed, layout, ghost);
    expect(drawing.parts.slice(0, -1)).toEqual(drawn.parts);
    expect([...faultsOf(drawing), ...unrouted(drawing)]).toEqual([]);
  });

  test('that scatters the parts still gives a true picture', () => {
    const random = seededRandom(3);
    for (let round = 0; round < 10; round++) {
      const cells = Array.from({ length: 36 }, (_, i) => i);
      const parts = multiplier.parts.map(({ name }) => {
        const [cell] = cells.splice(random.below(cells.length), 1);
        return [
          name,
          { x: (cell % 6) * 230 + random.below(50) - 500, y: Math.floor(cell / 6) * 170 + random.below(40) },
        ];
      });
      const drawing = drawPlaced(multiplier, { ...layout, parts: Object.fromEntries(parts) });
      expect([...faultsOf(drawing), ...unrouted(drawing)]).toEqual([]);
    }
  });

  test('that takes a part very far away keeps its wire', () => {
    const drawing = drawPlaced(multiplier, moveParts(layout, ['cmp'], { x: 1e7, y: -1e7 }));
    expect(unrouted(drawing)).toEqual([]);
  });

  test('that buries a pin under another part shows its wire as labels', () => {
    const drawing = drawPlaced(multiplier, {
      ...layout,
      parts: { ...layout.parts, cmp: { x: layout.parts.b.x + 30, y: layout.parts.b.y } },
    });
    expect(labelsOf(drawing, 'compare.c -> cmp')).toEqual(['compare.c', 'compare.c']);
  });
});

test('wires stretch after a part that is being dragged', () => {
  const dragged = follow(drawn, moveParts(layout, ['cmp'], { x: 40, y: 30 }));
  const [wire, ...others] = dragged.wires.filter((wire) => !drawn.wires.includes(wire));
  expect([wire.text, others]).toEqual(['compare.c -> cmp', []]);
  expect(wire.lines[0].points.at(-1)).toEqual({ x: layout.parts.cmp.x + 40, y: layout.parts.cmp.y + 40 });
  expect(faultsOf(dragged).filter((fault) => /astray|slants/.test(fault))).toEqual([]);
});

test('tidying leaves pinned parts, and covers none', async () => {
  const moved = moveParts(moveParts(layout, ['adder'], { x: -300, y: -200 }), ['b'], { x: 900, y: 0 });
  const tidied = await tidyLayout(multiplier, { ...moved, pinned: ['adder', 'deleted'] }, elk);
  expect(tidied.pinned).toEqual(['adder']);
  expect(tidied.parts.adder).toEqual(moved.parts.adder);
  expect(tidied.parts.b.x).toBeLessThan(tidied.parts.mux_4.x);
  expect(faultsOf(drawPlaced(multiplier, tidied))).toEqual([]);
});

test('a labelled source has labels at both ends, and its slices keep their wires', () => {
  const drawing = drawPlaced(multiplier, { ...layout, labelled: ['m.q'] });
  expect(labelsOf(drawing, 'm.q -> mux_3.i0')).toEqual(['m.q', 'm.q']);
  expect(labelsOf(drawing, 'm.q[0] -> mux_6.i1')).toEqual(['[0]']);
  expect(unrouted(drawing)).not.toContain('m.q[0] -> mux_6.i1');
  expect(faultsOf(drawing)).toEqual([]);
});

test('a half-drawn datapath with odd names is drawn', async () => {
  const parts = ['reg __proto__ 8', 'reg constructor 8', 'reg constructor 4', 'mux root 8 3', 'bus idle 8'];
  const wires = [
    '__proto__.q -> constructor.d, nowhere.d, __proto__.d',
    'missing.q -> root.i0',
    "8'hff -> root.i1",
    "{constructor.q[3:0], 4'd0} -> root.i2",
  ];
  const datapath = parse(['datapath odd', ...parts, ...wires].join('\n'));
  const placed = await placeParts(datapath, emptyLayout(), elk);
  expect(Object.keys(placed.parts)).toEqual(['__proto__', 'constructor', 'root', 'idle']);
  const drawing = drawPlaced(datapath, placed);
  expect(faultsOf(drawing)).toEqual([]);
  expect(labelsOf(drawing, 'missing.q -> root.i0')).toEqual(['missing.q']);
  expect(labelsOf(drawing, "8'hff -> root.i1")).toEqual(["8'hff"]);
  expect(labelsOf(drawing, "{constructor.q[3:0], 4'd0} -> root.i2")).toEqual(['[3:0]', "4'd0"]);
  expect((await drawDatapath(parse(''), emptyLayout(), elk)).parts).toEqual([]);
});

test('the SVG names its parts and wires, and escapes their text', () => {
  const svg = drawingToSvg(drawn);
  expect(svg).toContain('data-wire="{m.q, a.q} -&#62; m_out"');
  expect(svg).toMatch(/data-part="adder".*>adder<\/text>/);
  const name = '<b a="1">&\0';
  const odd = drawingToSvg(
    drawPlaced({ ...multiplier, name, parts: [{ ...multiplier.parts[0], name }], wires: [] }, layout),
  );
  expect(odd).not.toContain('<b');
  expect(odd.split('&#60;b a=&#34;1&#34;&#62;&#38;\ufffd')).toHaveLength(4);
});
