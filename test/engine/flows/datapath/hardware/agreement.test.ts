import { expect, test } from 'vitest';
import { seededRandom } from '../../../../../engine/base/random.ts';
import { checkDesign } from '../../../../../engine/rtl/check.ts';
import { Simulator } from '../../../../../engine/rtl/sim/simulator.ts';
import { build, design, port } from './designs.ts';

const TEXT = `in a 6
  out seen 6
  field number 6
  reg total 6 clear
  regfile words 6 3 2
  ram store 6 5
  bus trunk 6
  mux shown 6 5
  unit alu 6 add xor ltu
  status less
  status odd
  a -> trunk, shown.i4
  number -> trunk
  store.q -> trunk, shown.i3
  words.q0 -> trunk, shown.i2
  words.q1 -> shown.i1
  trunk -> alu.b, store.d
  total.q -> alu.a, shown.i0
  total.q[2:0] -> store.addr
  alu.y -> total.d, words.d
  alu.c -> less
  total.q[0] -> odd
  shown.y -> seen`;
const EARLY = { 'number.value': 64, 'trunk.select': 4, 'alu.operation': 3, 'words.read_address0': 3 };
const LATE = {
  ...{ 'total.load': 2, 'total.clear': 2, 'words.write': 2, 'words.write_address': 3, 'words.read_address1': 3 },
  ...{ 'store.read': 2, 'store.write': 2, 'shown.select': 5, 'busy.value': 2 },
};
const PORTS = [port('a', 'in', 6), port('go', 'in', 1), port('seen', 'out', 6), port('busy', 'out', 1)];

/** Each control draws on a few values only, so that there is something to prune. */
function randomDesign(random) {
  const pick = (list) => list[random.below(list.length)];
  const menus = (counts) =>
    Object.entries(counts).map(([key, count]) => [
      key,
      [random.below(count), random.below(count), random.below(count), 'keep'],
    ]);
  const [early, late] = [menus(EARLY), menus(LATE)];
  const draw = (menu) => Object.fromEntries(menu.map(([key, entries]) => [key, pick(entries)]));
  const names = Array.from({ length: 1 + random.below(6) }, (_, i) => `s${i}`);
  function rows(when, untested, settled) {
    if (untested.length === 0 || random.below(4) === 0) {
      return [[when, { ...(settled ?? draw(early)), ...draw(late) }, pick(names), 'show: seen']];
    }
    const condition = pick(untested);
    const steering = settled ?? (condition === 'less' ? draw(early) : undefined);
    const others = untested.filter((name) => name !== condition);
    return [0, 1].flatMap((value) => rows({ ...when, [condition]: value }, others, steering));
  }
  const states = Object.fromEntries(names.map((name) => [name, rows({}, ['go', 'less', 'odd'])]));
  return design('random', TEXT, PORTS, states, { early: Object.keys(EARLY), steered: ['less'] });
}

test('both controllers, pruned or not, agree in every cycle and follow the table', () => {
  for (let seed = 1; seed <= 40; seed++) {
    const random = seededRandom(seed);
    const made = randomDesign(random);
    const versions = ['hardwired', 'microcode'].flatMap((control) =>
      [true, false].map((keep) => build(made, control, keep)),
    );
    for (const version of versions) checkDesign(version.design);
    const simulators = versions.map((version) => new Simulator(version.design));
    let state = 0;
    for (let cycle = 0; cycle < 60; cycle++) {
      const inputs = { a: random.bits(6), go: random.bits(1), rst: BigInt(random.below(20) === 0) };
      const seen = simulators.map((simulator, i) => {
        for (const [name, value] of Object.entries(inputs)) simulator.set(name, value);
        const code = simulator.peek(versions[i].stateRegister);
        return [versions[i].stateCodes.indexOf(code), simulator.get('seen'), simulator.get('busy')].join();
      });
      expect(new Set(seen).size, `seed ${seed}, cycle ${cycle}: ${seen.join(' / ')}`).toBe(1);
      expect(seen[0].split(',')[0]).toBe(`${state}`);
      const holds = ({ condition, value }) => simulators[0].peek(['control', condition]) === BigInt(value);
      state = inputs.rst ? 0 : made.table.states[state].rows.find((row) => row.when.every(holds)).next;
      for (const simulator of simulators) simulator.tick();
    }
  }
}, 60_000);
