// Edits to the wires in a `.dp` text. A wire goes by its `wireText`, and is one sink of a statement.
import { Draft, refuseEdit, type Span, type Statement } from './edit-draft.ts';
import type { Wire } from './model.ts';
import { parseDatapath } from './parse.ts';
import { wireText } from './text.ts';

/** A sink, or a piece of a source. */
export interface End extends Span {
  words: Span[];
  /** Absent for a literal. */
  part?: string;
  pin: string;
}

export interface WireStatement extends Statement {
  source: Span[];
  pieces: End[];
  sinks: End[];
}

export const isName = (text: string): boolean => /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(text);
const joined = (words: Span[]): string => words.map(({ text }) => text).join('');
const compact = (text: string): string => text.replace(/\s/g, '');

function endsOf(draft: Draft, statement: Statement, words: Span[]): End[] {
  const groups: Span[][] = [[]];
  for (const word of words) {
    if (['{', '}', ','].includes(word.text)) groups.push([]);
    else groups[groups.length - 1].push(word);
  }
  return groups
    .filter((group) => group.length > 0)
    .map((group) => ({
      ...draft.span(statement, group),
      words: group,
      part: isName(group[0].text) ? group[0].text : undefined,
      pin: group[1]?.text === '.' ? (group[2]?.text ?? '') : '',
    }));
}

export function wiresOf(draft: Draft): WireStatement[] {
  return draft.all('wire').map((statement) => {
    const arrow = statement.words.findIndex(({ text }) => text === '->');
    const [source, sinks] = [statement.words.slice(0, arrow), statement.words.slice(arrow + 1)];
    return { ...statement, source, pieces: endsOf(draft, statement, source), sinks: endsOf(draft, statement, sinks) };
  });
}

/** Says whether the statement is left. */
export function dropSinks(draft: Draft, wire: WireStatement, goes: (sink: End) => boolean): boolean {
  const { sinks } = wire;
  const firstKept = sinks.findIndex((sink) => !goes(sink));
  if (firstKept < 0 && sinks.length > 0) {
    draft.remove(wire);
    return false;
  }
  if (firstKept > 0) draft.respell(wire, { start: sinks[0].start, end: sinks[firstKept].start, text: '' });
  for (const [i, sink] of sinks.entries()) {
    if (i > firstKept && goes(sink)) draft.respell(wire, { start: sinks[i - 1].end, end: sink.end, text: '' });
  }
  return true;
}

/** A source that is left with only its padding goes too. Says whether the statement is left. */
export function dropPieces(
  draft: Draft,
  wire: WireStatement,
  goes: (piece: End) => boolean,
  spelling = (piece: End): string => piece.text,
): boolean {
  const kept = wire.pieces.filter((piece) => !goes(piece));
  if (kept.length === wire.pieces.length) {
    for (const piece of kept) draft.respell(wire, { ...piece, text: spelling(piece) });
    return true;
  }
  if (kept.every(({ part }) => part === undefined)) {
    draft.remove(wire);
    return false;
  }
  const list = kept.map(spelling).join(', ');
  draft.respell(wire, { ...draft.span(wire, wire.source), text: kept.length > 1 ? `{${list}}` : list });
  return true;
}

/** The places of the sinks of these wires, as `row:column`. Of a wire that is written twice, the last is taken first. */
export function placesOf(text: string, wires: string[]): Set<string> {
  const written = new Map<string, string[]>();
  for (const wire of parseDatapath({ path: '', text }).datapath.wires) {
    const key = compact(wireText(wire));
    written.set(key, [...(written.get(key) ?? []), `${wire.position.line - 1}:${wire.position.column - 1}`]);
  }
  return new Set(wires.map((wire) => written.get(compact(wire))?.pop() ?? refuseEdit(`there is no wire ${wire}`)));
}

export const placeOf = ({ row }: Statement, { start }: Span): string => `${row}:${start}`;

/** What is not one well-formed wire is refused. Whole pins have no bits yet. */
export function readWire(source: string, sink: string): Wire {
  if (/[#\r\n]|->/.test(source + sink)) refuseEdit('a source is a pin, a slice, a literal or a concatenation');
  const { datapath, diagnostics } = parseDatapath({ path: '', text: `datapath d\n${source} -> ${sink}` });
  if (diagnostics.length > 0) {
    const { message } = diagnostics[0];
    refuseEdit(message.replace("expected '->'", 'expected the end').replace("found '->'", 'found nothing'));
  }
  return datapath.wires.length === 1 ? datapath.wires[0] : refuseEdit('a wire has one sink');
}

/** It joins a statement with the same source, unless that has a comment or the drivers of a bus would change order. */
export function addWire(text: string, source: string, sink: string): string {
  readWire(source, sink);
  const draft = new Draft(text);
  const wires = wiresOf(draft);
  const lastDriver = wires.findLastIndex(({ sinks }) => sinks.some(({ words }) => joined(words) === sink));
  const faulty = new Set(parseDatapath({ path: '', text }).diagnostics.map(({ position }) => position.line - 1));
  const host = wires
    .slice(lastDriver + 1)
    .findLast((wire) => joined(wire.source) === compact(source) && !draft.hasComment(wire) && !faulty.has(wire.row));
  const end = host?.sinks.at(-1)?.end;
  if (host && end !== undefined) draft.respell(host, { start: end, end, text: `, ${sink}` });
  else draft.addWire(`${source.trim()} -> ${sink}`);
  return draft.toString();
}

/** The wire keeps its place. The other sinks of its statement keep their source. */
export function changeSource(text: string, wire: string, source: string): string {
  const places = placesOf(text, [wire]);
  const draft = new Draft(text);
  for (const statement of wiresOf(draft)) {
    const sink = statement.sinks.find((end) => places.has(placeOf(statement, end)));
    if (!sink) continue;
    readWire(source, sink.text);
    if (joined(statement.source) === compact(source)) return text;
    if (statement.sinks.length === 1) {
      draft.respell(statement, { ...draft.span(statement, statement.source), text: source.trim() });
    } else {
      dropSinks(draft, statement, (end) => end === sink);
      draft.addAfter(statement, `${source.trim()} -> ${sink.text}`);
    }
  }
  return draft.toString();
}
