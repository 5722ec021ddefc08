import { describe, expect, test } from 'vitest';
import { parseDatapath } from '../../../../engine/front/dp/index.ts';
import { messages } from './messages.ts';

const withBody = (body) => `datapath d\nmodule m\ninput a 8\ninput b 8\n${body}\nend\npart p m`;
const parsed = (body) => parseDatapath({ path: 'x.dp', text: withBody(body) });
const complaints = (body) =>
  parsed(body)
    .diagnostics.filter(({ message }) => !message.startsWith('no expression reads'))
    .map(({ position, severity, message }) => `${position.line}:${position.column}: ${severity}: ${message}`);

function show(expression) {
  switch (expression.kind) {
    case 'name':
      return expression.name;
    case 'constant':
      return `${expression.width}'${expression.value}`;
    case 'slice':
      return `${show(expression.operand)}[${expression.low + expression.width - 1}:${expression.low}]`;
    case 'concat':
      return `{${expression.operands.map(show).join(' ')}}`;
    default:
      return `${expression.operator}${expression.width}(${expression.operands.map(show).join(' ')})`;
  }
}

describe('expressions', () => {
  test.each([
    [8, 'a + b', 'add8(a b)'],
    [9, 'a + b', 'add9(zext9(a) zext9(b))'],
    [16, 'a * b', 'mul16(zext16(a) zext16(b))'],
    [8, 'a - b - 1', "sub8(sub8(a b) 8'1)"],
    [8, 'a -1', "sub8(a 8'1)"],
    [8, 'a | b & ~a ^ -b', 'or8(a xor8(and8(b not8(a)) neg8(b)))'],
    [8, 'a & ~1', "and8(a not8(8'1))"],
    [8, 'a / b + a % 3', "add8(divu8(a b) remu8(a 8'3))"],
    [8, '1 << b[2:0]', "shl8(8'1 b[2:0])"],
    [8, 'a << b[2:0] | a >> 8 - b[2:0]', "or8(shl8(a b[2:0]) shr8(a sub4(4'8 zext4(b[2:0]))))"],
    [1, 'a + b == 0', "eq1(add8(a b) 8'0)"],
    [1, 'a + b == 256', "eq1(add9(zext9(a) zext9(b)) 9'256)"],
    [1, 'a == -1', "eq1(a 8'255)"],
    [1, 'a >= b', 'geu1(a b)'],
    [8, 'a < b', 'zext8(ltu1(a b))'],
    [1, 'a && !b || a[0]', "or1(and1(ne1(a 8'0) eq1(b 8'0)) a[0:0])"],
    [8, 'a < b ? a : b ? 1 : 2', "select8(ltu1(a b) a select8(ne1(b 8'0) 8'1 8'2))"],
    [8, "{a[3:0], {b[7], 3'd5}}", "{a[3:0] {b[7:7] 3'5}}"],
    [1, '(zext(a, 9) + b)[8]', 'add9(zext9(a) zext9(b))[8:8]'],
    [8, '((zext(a, 9) + b) >> 1)[7:0]', "shr9(add9(zext9(a) zext9(b)) 1'1)[7:0]"],
    [9, 'a + {~b} + 1', "add9(add9(zext9(a) zext9(not8(b))) 9'1)"],
    [8, 'sra(a, b)', 'sra8(a b)'],
    [16, 'sra(a, 1)', "sra16(sext16(a) 1'1)"],
    [1, 'lt(a, b[3:0])', 'lt1(a sext8(b[3:0]))'],
    [1, 'lt(a, 200)', "lt1(sext9(a) 9'200)"],
    [1, 'ge(a, -128)', "ge1(a 8'128)"],
    [16, 'sext(a, 16) * sext(b, 16)', 'mul16(sext16(a) sext16(b))'],
  ])('%i bits of %s', (width, text, tree) => {
    const body = `output y ${width}\nalways: y = ${text}`;
    expect(complaints(body)).toEqual([]);
    expect(show(parsed(body).datapath.parts[0].module.functions[0].results[0].value)).toBe(tree);
  });

  test.each([
    ['{a, b}', "6:9: error: 'y' is 8 bits wide, but its value has 16 bits"],
    ['256', "6:9: error: 'y' is 8 bits wide, but its value has 9 bits"],
    ['(a + b)[8]', '6:13: error: this value has no bit 8'],
    ['{a[0], 1}', '6:20: error: a number in a concatenation needs a width'],
    ['A', "6:13: error: the module has no pin 'A'; did you mean 'a'?"],
    ['y', "6:13: error: 'y' is an output, and an expression reads only inputs"],
    ['sxet(a, 8)', "6:13: error: there is no function 'sxet'; did you mean 'sext'?"],
    ['sra(a)', '6:13: error: sra takes 2 operands, not 1'],
    ['sext(a, 4)', '6:21: error: sext cannot shorten 8 bits'],
    ['(a + b', "6:19: error: expected ')'"],
    [`${'('.repeat(5000)}a`, 'may nest at most 200'],
    [`${'a + '.repeat(5000)}a`, 'may nest at most 200'],
    ['(a + b) >> 1', '6:16: warning: this value wraps round at 8 bits'],
    ['a - b < 0', '6:15: warning: this value wraps round at 8 bits'],
    ['a > -1', '6:17: warning: this negative number is taken as unsigned'],
    ['~a[3:0]', '6:13: warning: this value is extended to 8 bits before it is inverted'],
    ['sext(a[1:0], 4)', '6:13: warning: this value is used at 8 bits'],
    ['a & b == 0', '6:15: warning: the comparison beside this operator is done first'],
  ])('are told of (%#)', (text, message) => {
    expect(complaints(`output y 8\nalways: y = ${text}`)).toEqual([expect.stringContaining(message)]);
  });
});

test("'always' holds under each control value", () => {
  const { module } = parsed('when 0: y = a\nwhen 5: y = b\nalways: z = a[0]\noutput y 8\noutput z 1').datapath.parts[0];
  expect(module.functions.map(({ control, results }) => [control, ...results.map(({ value }) => show(value))])).toEqual(
    [
      [0, 'a[0:0]', 'a'],
      [5, 'a[0:0]', 'b'],
    ],
  );
});

test.each([
  ['output a 8', "5:8: error: the module already has a pin 'a'"],
  ['', "2:8: error: the module 'm' has no output"],
  ['output y 8', "5:8: error: no 'when' or 'always' gives 'y' a value"],
  ['output y 8\nwhen 0: y = a\nwhen 0: y = b', "7:6: error: the module already has a 'when 0'"],
  ['output y 8\nalways: y = a\nwhen 0: y = b', "7:9: error: 'y' already has a value"],
  ['output y 8\nwhen 0: a = b', "6:9: error: 'a' is an input"],
  [
    'ouptut y 8',
    "5:1: error: expected 'input', 'output', 'when', 'always' or 'end', but found 'ouptut'; did you mean 'output'?",
  ],
  [
    'in c 8\noutput y 8\nalways: y = c',
    "5:1: error: expected 'input', 'output', 'when', 'always' or 'end', but found 'in'",
  ],
  ['output y 8\nalways: y = a\nend\nmodule m', "8:8: error: there is already a module 'm'"],
])('a faulty module (%#)', (body, message) => {
  expect(complaints(body)).toEqual([expect.stringContaining(message)]);
});

test('a module without its end does not swallow what follows', () => {
  expect(messages('datapath d\nmodule m\noutput y 1\nalways: y = 1\npart p m\nout z 1\np.y -> z')).toEqual([
    "x.dp:2:1: error: this module has no 'end' after its pins and expressions",
  ]);
});
