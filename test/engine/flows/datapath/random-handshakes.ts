// Seeded processes that differ in how they use their flags, on datapaths that differ in what drives their outputs.
import { seededRandom } from '../../../../engine/base/random.ts';
import { datapath, entity } from './synthesis.ts';

const BYTE = 'unsigned(7 downto 0)';

const MACHINE = `in a 8; in b 8; out r 8; bus trunk 8; field k 8; regfile words 8 8 1; reg operand 8; reg result 8
  unit alu 8 add sub xor and eq ltu; status flag; a -> trunk; b -> trunk; k -> trunk; words.q0 -> trunk; result.q -> trunk
  trunk -> words.d, operand.d, alu.b; operand.q -> alu.a; alu.y -> result.d; alu.c -> flag`;

const DATA = ['reg shown 8; trunk -> shown.d; shown.q -> r', 'result.q -> r', 'words.q0 -> r'];

const flagDrivers = (port: string) => [
  '',
  '',
  `out ${port} 1; mux pick_${port} 1 2; 1'd1 -> pick_${port}.i0; 1'd0 -> pick_${port}.i1; pick_${port}.y -> ${port}`,
  `out ${port} 1; reg hold_${port} 1 clear; 1'd1 -> hold_${port}.d; hold_${port}.q -> ${port}`,
];

export function randomHandshake(seed: number) {
  const random = seededRandom(seed);
  const pick = (...items) => items[random.below(items.length)];
  const work = (...inputs) =>
    Array.from({ length: random.below(3) }, () => {
      const step = () =>
        `${pick('x', 'y')} := ${pick('x', 'y')} ${pick('+', '-', 'xor')} ${pick('x', 'y', 'x"03"', ...inputs)};`;
      return pick(step(), step(), `if x < y then ${step()} end if;`, `for i in 1 to 2 loop ${step()} end loop;`);
    }).join(' ');
  const result = () => pick('r <= x;', 'r <= x + y;', 'if x < y then r <= y; else r <= x - 1; end if;');
  const isCalled = random.below(3) > 0;
  const [go, finished] = isCalled ? ['start', 'done'] : ['req', 'ack'];
  const [rise, fall] = [`${finished} <= '1';`, `${finished} <= '0';`];
  const busy = pick(['', ''], ["busy <= '1';", "busy <= '0';"]);
  const body = `${busy[0]} ${work('a', 'b')} ${pick(`${result()} ${rise}`, `${result()} ${busy[1]} ${rise}`, `${rise} ${result()}`)} ${busy[1]}`;

  const text = isCalled
    ? pick(
        `${work()} wait until start = '1'; ${fall} ${body}`,
        `${fall} ${work()} wait until start = '1'; ${body} wait until start = '0'; ${work()}`,
      )
    : `${work()} wait until req = '1'; ${body} wait until req = '0'; ${fall}`;
  const ports = `a, b : in ${BYTE}; ${go} : in std_logic; r : out ${BYTE}; ${finished}, busy : out std_logic`;
  const sensed = pick('', `in ${go} 1; status going; ${go} -> going`);
  return {
    source: entity(ports, `variable x, y : ${BYTE} := x"05";`, text),
    drawn: datapath([MACHINE, pick(...DATA), pick(...flagDrivers(finished)), sensed].join('\n')),
  };
}
