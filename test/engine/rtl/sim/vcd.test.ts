import { expect, test } from 'vitest';
import { Simulator } from '../../../../engine/rtl/sim/simulator.ts';
import { VcdWriter } from '../../../../engine/rtl/sim/vcd.ts';
import { counterDesign, designOf, input, moduleOf } from './modules.ts';

function record(design, stimulus, sizeLimit = undefined) {
  const simulator = new Simulator(design);
  const vcd = new VcdWriter(simulator, sizeLimit);
  for (const values of stimulus) {
    for (const [name, value] of Object.entries(values)) simulator.set(name, value);
    vcd.record();
    simulator.tick();
  }
  return vcd.finish();
}

test('a dump has the hierarchy, the clock, and only what changes', () => {
  expect(record(counterDesign(), [{}, {}, { enable: 1n }, {}]).split('\n')).toEqual([
    ...['$version Kumiko $end', '$timescale 1ns $end'],
    ...['top', 'inner'].flatMap((name) => [
      `$scope module ${name} $end`,
      '$var wire 1 ! clk $end',
      '$var wire 1 " enable $end',
      '$var wire 4 # count [3:0] $end',
    ]),
    ...['$upscope $end', '$upscope $end', '$enddefinitions $end'],
    ...['#0', '$dumpvars', '1!', '0"', 'b10 #', '$end', '#5', '0!'],
    ...['#10', '1!', '#15', '0!'],
    ...['#20', '1!', '1"', '#25', '0!'],
    ...['#30', '1!', 'b11 #', '#35', '0!'],
    ...['#40', ''],
  ]);
});

test('a long dump stops at its size limit, and says so once', () => {
  const text = record(counterDesign(), Array(5000).fill({ enable: 1n }), 2000);
  expect(text.length).toBeLessThan(2200);
  expect(text.match(/\$comment The waveform stops after \d+ cycles/g)).toHaveLength(1);
});

test('many signals get codes of their own, and names stay one word', () => {
  const ports = Array.from({ length: 9000 }, (_, i) => input(`a $end ${i}`));
  const variables = [
    ...record(designOf(moduleOf('top', ports, [])), [{}]).matchAll(/^\$var wire 1 (\S+) \w+ \$end$/gm),
  ];
  expect(new Set(variables.map((match) => match[1])).size).toBe(ports.length + 1);
});
