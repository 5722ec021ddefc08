import { CompletionContext } from '@codemirror/autocomplete';
import { EditorState } from '@codemirror/state';
import { expect, test } from 'vitest';
import { error } from '../../../engine/base/diagnostics.ts';
import { parseDatapath } from '../../../engine/front/dp/parse.ts';
import { completeDatapath } from '../../../renderer/source/datapath-language.ts';
import { changesBetween, textOf } from '../../../renderer/source/difference.ts';
import { focusInDatapath } from '../../../renderer/source/links.ts';
import { liveMarks, runMarks } from '../../../renderer/source/problems.ts';

const DATAPATH = 'datapath d\nin a 8\nout o 8\nreg r 8\n';

function offered(typed, explicit = true) {
  const doc = DATAPATH + typed;
  const found = completeDatapath(new CompletionContext(EditorState.create({ doc }), doc.length, explicit));
  return found?.options.map(({ label }) => label);
}

test('completions follow the place in the statement', () => {
  expect(offered('r')).toEqual(expect.arrayContaining(['reg', 'r.q', 'a']));
  expect(offered('a -> r.')).toEqual(['o', 'r.d']);
  expect(offered('{a, ')).toEqual(['a', 'r.q']);
  expect(offered('unit u 8 add ')).toContain('sub');
  expect(offered('unit u 8 add ')).not.toContain('add');
  expect(offered('module m\n  ')).toContain('when');
  expect(offered('module m\nend\npart p ')).toEqual(['m']);
  expect(offered('reg s')).toEqual([]);
  expect(offered('# r')).toBeUndefined();
  expect(offered('a -> r.d', false)).toBeUndefined();
});

test('a change from outside leaves the cursor on its word', () => {
  const [before, after] = ['one\ntwo\nthree\n', 'zero\r\none\ntwo\n3\n'].map(textOf);
  const changes = changesBetween(before, after);
  expect(changes.apply(before).toString()).toBe('zero\none\ntwo\n3\n');
  expect(changes.mapPos(5)).toBe(10);
});

const marked = (text, marks) => marks.map(({ from, to }) => text.slice(from, to));

test("a run's errors follow what has been typed since", () => {
  const at = (file, line) => error({ file, line, column: 10 }, 'unknown');
  const inputs = { files: [{ name: 'f.c', text: 'int f() {\n  return oops;\n}' }] };
  const run = { inputs, diagnostics: [at('f.c', 2), at('f.c', 99), at('g.c', 1)] };
  const now = '// new\nint f() {\n  return 1 + oops;\n}';
  expect(marked(now, runMarks(run, 'f.c', textOf(now)))).toEqual(['oops', '']);
});

test('a datapath is checked without a run', () => {
  const text = `${DATAPATH}a -> r.d\nr.q -> o, nowhere\n`;
  expect(marked(text, liveMarks(undefined, 'd.dp', textOf(text)))).toEqual(['nowhere']);
});

test('the cursor picks the part, or the wire to the sink that it is at', () => {
  const { datapath } = parseDatapath({ path: 'd.dp', text: `${DATAPATH}a -> r.d, o\n` });
  const at = (line, column) => focusInDatapath(datapath, { line, column });
  expect([at(1, 1), at(4, 1), at(5, 1), at(5, 11)]).toEqual([
    undefined,
    { kind: 'part', name: 'r' },
    { kind: 'wire', text: 'a -> r.d' },
    { kind: 'wire', text: 'a -> o' },
  ]);
});
