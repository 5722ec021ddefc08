// A controller that nobody has edited gives the files that synthesis gave.
import { expect, test } from 'vitest';
import { OPERATORS } from '../../../../../engine/base/operators.ts';
import { buildEdited } from '../../../../../engine/flows/datapath/edited/index.ts';
import { synthesize } from '../../../../../engine/flows/datapath/index.ts';
import { DATAPATH_OPTIONS } from '../../../../../engine/flows/datapath/options.ts';
import { readDatapath } from '../../../../../engine/front/dp/index.ts';
import { randomDatapath } from '../../../../support/random-datapath.ts';
import { randomProgram } from '../../../../support/random-program.ts';
import { randomHandshake } from '../random-handshakes.ts';
import { example } from '../synthesis.ts';
import { designOf, messagesOf, textIn } from './support.ts';

const EXAMPLES = JSON.parse(example('examples.json').text).flatMap(({ folder, source, datapaths }) =>
  datapaths.map((drawn) => [`${folder}/${drawn}`, `${folder}/${source}`]),
);

function expectSame(edited, synthesized): void {
  const hardware = ({ files }) => files.filter(({ path }) => !['report.json', 'inputs.json'].includes(path));
  expect(hardware(edited)).toEqual(hardware(synthesized));
  expect(messagesOf(edited)).toEqual(messagesOf(synthesized));
  expect(edited.report.edited).toMatchObject({ outdated: [], changed: [], unchecked: [] });
  const { estimate, pruned, states, verification } = synthesized.report;
  expect(edited.report).toMatchObject({ estimate, pruned, states, verification: { status: verification.status } });
}

test.each(EXAMPLES)('%s', async (drawn, source) => {
  for (const options of [{}, { control: 'microcode', hdl: 'vhdl' }]) {
    const { build, text, synthesized } = await designOf(example(source), example(drawn), options);
    expectSame(await build(text), synthesized);
  }
});

test.each([{ method: 'dcs' }, { keepUnused: true }])('the multiplier with %o', async (options) => {
  const design = await designOf(example('multiplier/mult.vhd'), example('multiplier/two_shifters.dp'), options);
  expectSame(await design.build(design.text), design.synthesized);
});

test.each([...Array(16).keys(), 356, 533, 1903])('random handshake %i', async (seed) => {
  const { source, drawn } = randomHandshake(seed);
  const { build, text, synthesized } = await designOf(source, drawn);
  expectSame(await build(text), synthesized);
});

test.each([3, 4, 6, 7, 8, 9])('random program %i', (seed) => {
  const operators = OPERATORS.filter((name) => !/^(div|rem)/.test(name));
  const program = randomProgram(seed, { widths: [1, 3, 4, 5, 8, 8, 13, 16, 32], statements: 4, operators });
  const { datapath } = readDatapath({ path: 'random.dp', text: randomDatapath(seed, program) });
  const options = DATAPATH_OPTIONS.parse({ suggest: false });
  const synthesized = synthesize(program, datapath, options);
  const file = { path: 'edited.fsm', text: textIn(synthesized, 'controller.fsm') };
  expectSame(buildEdited(file, program, datapath, options), synthesized);
});
