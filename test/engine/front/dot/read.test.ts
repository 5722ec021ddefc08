import { expect, test } from 'vitest';
import { readGraph } from '../../../../engine/front/dot/index.ts';

const read = (text) => readGraph({ path: 'g.dot', text });

/** Each node as name:label<predecessors. */
function shapeOf(body: string): string {
  const { nodes } = read(`digraph { ${body} }`);
  const describe = ({ name, label, predecessors }) =>
    name +
    (label === undefined ? '' : `:${label}`) +
    (predecessors.length > 0 ? `<${predecessors.map((at) => nodes[at].name)}` : '');
  return nodes.map(describe).join(' ');
}

test.each([
  ['a -> b -> c [label=mul]', 'a b<a c<b'],
  ['a -> b; a -> b', 'a b<a'],
  ['{a b} -> {c, d}', 'a b c<a,b d<a,b'],
  ['a -> subgraph s { b -> c }', 'a b<a c<b,a'],
  ['subgraph s { a { b } } c -> subgraph s { d }', 'a<c b<c c d<c'],
  ['a, b [label=mul]', 'a:mul b:mul'],
  ['a [label=add][color=red; label=mul,]', 'a:mul'],
  ['a -> b; b [label=add]; b [color=red]', 'a b:add<a'],
  ['a; NODE [label=mul]; a; b; { c; node [label=add]; d } e', 'a b:mul c:mul d:add e:mul'],
  ['edge [label=mul]; graph [label=mul]; label=mul; a', 'a'],
  ['node [label="\\N"]; a', 'a'],
  ['"a" -> a2; a ["label"="m" + "ul"]', 'a:mul a2<a'],
  ['"say \\"x\\"" [label="m\\\nul"]', 'say "x":mul'],
  ['a [label=<<b>mul</b>>]', 'a:mul'],
  ['a:out:s -> b:in', 'a b<a'],
  ['1->01->1.0->-1', '1 01<1 1.0<01 -1<1.0'],
  ['node1 -> 乗算', 'node1 乗算<node1'],
  ['a /* x -> y */ -> // z\n b\n# 3 "file"\n', 'a b<a'],
])('reads %j', (body, shape) => {
  expect(shapeOf(body)).toBe(shape);
});

test('gives the name of the graph, and where a node is first named', () => {
  const graph = read('// first\nstrict digraph "my graph" {\n  a -> b\n  b [label=add]\n}\n// last');
  expect(graph.name).toBe('my graph');
  expect(graph.placeOf(1)).toEqual({ file: 'g.dot', line: 3, column: 8 });
});

test.each([
  [' \n', '1:1: error: the file is empty'],
  ['digraph {\n node [label=mul] }', '1:1: error: the graph has no nodes'],
  ['\ngraph { a -- b }', '2:1: error: this graph is undirected'],
  ['digraph { a -- b }', '1:13: error: this edge has no direction'],
  ['digraph { a -> a }', '1:13: error: the graph has a cycle: a -> a;'],
  ['digraph { x -> a -> b -> c -> y\n c -> a }', '1:18: error: the graph has a cycle: b -> c -> a -> b;'],
  ['digraph {\n a -> ; }', "2:7: error: DOT does not allow ';' here"],
  ['digraph { a [label=*] }', "1:20: error: DOT does not allow '*' here"],
  // The library looks its keywords up in a plain object, and so takes this for one.
  ['digraph { a; constructor; b }', "1:14: error: DOT does not allow 'constructor' here"],
  ['digraph { a -> b\n', '2:1: error: the file ends before the graph does'],
  ['digraph { a [label="mul] }', '1:20: error: this string is never closed'],
  ['digraph { a /* b }', '1:13: error: this comment is never closed'],
  ['int main() {}', "1:1: error: a DOT file starts with 'digraph', not with 'int'"],
  ['digraph { a }\ndigraph { b }', '2:1: error: a second graph starts here'],
  ['digraph { 2x -> b }', '1:11: error: a name that starts with a digit needs double quotes'],
  ['digraph { n-1 -> b }', "1:12: error: a name that holds '-' needs double quotes"],
  ['digraph { a\u00a0-> b }', '1:12: error: U+00A0 would be part of a name'],
  ['digraph { a [label=“mul”] }', '1:20: error: U+201C would be part of a name'],
  [`digraph ${'{'.repeat(200)}a${'}'.repeat(200)}`, 'error: subgraphs are nested more than 100 deep'],
])('refuses bad input %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('reads a long chain, and shortens the story of a long cycle', () => {
  const chain = Array.from({ length: 20_000 }, (_, at) => at).join(' -> ');
  expect(read(`digraph { ${chain} }`).nodes.at(-1)).toMatchObject({ name: '19999', predecessors: [19_998] });
  expect(() => read(`digraph { ${chain} -> 0 }`)).toThrow('12 -> (19988 more) -> 1;');
});
