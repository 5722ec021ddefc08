// Takes two designs; gives the parts, wires, states and transitions that were added, removed or changed, the files that
// differ, and the figures. Something renamed is a change. Generated names that were only renumbered are none.
import { heirOf } from './anchors.ts';
import { figureDifferences } from './figures.ts';
import { type Matching, matchStructures } from './match.ts';
import type { Comparison, Design, DesignFile, FilePair, ItemChange } from './model.ts';
import { editedController, resultStructures } from './result.ts';
import { fileKind, type Item, type Link, type Node, type Structure, structureOf } from './structure.ts';

const NOTHING: Structure = { nodes: [], links: [], undeclared: new Set() };

const described = ({ about, detail }: Item): string => (detail ? `${about} (${detail})` : about);

function changeOf(before: Item, after: Item, isRenamed: boolean, unseen?: string): ItemChange[] {
  const isAltered = before.detail !== after.detail;
  if (!isRenamed && !isAltered && unseen === undefined) return [];
  const was = [isRenamed ? before.about : [], isAltered ? `(${before.detail || 'nothing'})` : []].flat().join(' ');
  const text = [isAltered ? described(after) : after.about, was ? `was ${was}` : (unseen ?? [])].flat().join(', ');
  return [{ kind: after.target.kind, verdict: 'changed', before: before.target, after: after.target, text }];
}

function nodeChange(before: Node, after: Node): ItemChange[] {
  const isGenerated = before.target.file === undefined && after.target.file === undefined;
  const [first, second] = [before, after].map(({ about }) => (isGenerated ? about.replace(/\d+/g, '') : about));
  return changeOf(
    before,
    after,
    first !== second,
    before.definition === after.definition ? undefined : 'with another module',
  );
}

/** Only signals that both set are compared, since those of a part that came, went or was renamed say nothing new. */
function controlChange({ controls: before = {} }: Link, { controls: after = {} }: Link): string | undefined {
  const differing = Object.keys(after).filter((name) => Object.hasOwn(before, name) && before[name] !== after[name]);
  return differing.map((name) => `${name} = ${after[name]}, was ${before[name]}`).join('; ') || undefined;
}

function linkChanges({ nodes, links }: Matching): ItemChange[] {
  const names = new Map([...nodes].map(([before, after]) => [before.name, after.name]));
  return [...links].flatMap(([before, after]) => {
    const isMoved = `${before.ends.map((end) => names.get(end) ?? end)}` !== `${after.ends}`;
    return changeOf(before, after, isMoved || before.shape !== after.shape, controlChange(before, after));
  });
}

function itemChanges(before = NOTHING, after = NOTHING): ItemChange[] {
  const matching = matchStructures(before, after);
  const pairs = new Map<Item, Item>([...matching.nodes, ...matching.links]);
  const kept = new Set(pairs.values());
  const alone = (items: Item[], verdict: 'added' | 'removed'): ItemChange[] =>
    items.map((item) => {
      const side = verdict === 'added' ? { after: item.target } : { before: item.target };
      return { kind: item.target.kind, verdict, ...side, text: described(item) };
    });
  const lone = (list: 'nodes' | 'links'): ItemChange[] => [
    ...alone(
      after[list].filter((item) => !kept.has(item)),
      'added',
    ),
    ...alone(
      before[list].filter((item) => !pairs.has(item)),
      'removed',
    ),
  ];
  const nodes = [...matching.nodes].flatMap(([first, second]) => nodeChange(first, second));
  return [...lone('nodes'), ...nodes, ...lone('links'), ...linkChanges(matching)];
}

type Files = [DesignFile | undefined, DesignFile | undefined];

const datapathFile = ({ inputs }: Design): DesignFile | undefined =>
  inputs.files.find(({ name }) => name === inputs.settings.datapath);

/** By name, or else by their texts. The datapaths in use are set against each other, whatever they are called. */
function pairedFiles(designs: Design[]): Files[] {
  const [before, after] = designs.map(({ inputs }) => inputs.files);
  const [from, to] = designs.map(datapathFile);
  const pairs: Files[] = from && to && from.name !== to.name ? [[from, to]] : [];
  const isTaken = (file: DesignFile): boolean => pairs.some((pair) => pair.includes(file));
  for (const file of before) {
    const namesake = after.find(({ name }) => name === file.name);
    if (namesake) pairs.push([file, namesake]);
  }
  for (const file of before.filter((each) => !isTaken(each))) {
    pairs.push([
      file,
      heirOf(
        file,
        after.filter((each) => !isTaken(each)),
      ),
    ]);
  }
  return [...pairs, ...after.filter((file) => !isTaken(file)).map((file): Files => [undefined, file])];
}

function filePair([before, after]: Files): FilePair {
  const label = [...new Set([before?.name ?? [], after?.name ?? []].flat())].join(' → ');
  return { label, before: before?.text, after: after?.text };
}

export const machinePairs = (designs: Design[]): { label: string; files: Files }[] =>
  pairedFiles(designs)
    .filter((files) => files.every((file) => !file || fileKind(file.name) === 'machine'))
    .map((files) => ({ label: filePair(files).label, files }));

/** Those that differ come first. */
export function inputPairs(designs: Design[]): FilePair[] {
  const rank = ([before, after]: Files): number => Number(before?.text === after?.text && before?.name === after?.name);
  return pairedFiles(designs)
    .sort((a, b) => rank(a) - rank(b))
    .map(filePair);
}

export function compareDesigns(before: Design, after: Design): Comparison {
  const designs: [Design, Design] = [before, after];
  const results = designs.map(resultStructures);
  const drawn = designs.map(datapathFile);
  const datapaths = results.map(({ datapath }, at) => datapath ?? (drawn[at] && structureOf(drawn[at])));
  const differing = pairedFiles(designs).filter(([a, b]) => a?.text !== b?.text || a?.name !== b?.name);
  const controllers = results.map(({ controller }) => controller);
  // A controller that has only now become a file is compared as the results have it: its states are not new.
  const edited = controllers.every(Boolean) ? designs.map(editedController) : [];
  const isTakenOver = (pair: Files): boolean =>
    pair.includes(undefined) && pair.some((file) => file && edited.includes(file));
  const others = differing.filter(
    (pair) => !isTakenOver(pair) && pair.every((file) => !file || (fileKind(file.name) && !drawn.includes(file))),
  );
  const items = [
    ...(datapaths.every(Boolean) ? itemChanges(...datapaths) : []),
    ...(controllers.every(Boolean) ? itemChanges(...controllers) : []),
    ...others.flatMap((pair) => itemChanges(...pair.map((file) => file && structureOf(file)))),
  ];
  const lacking = (sides: unknown[], what: string): string[] =>
    !sides[0] === !sides[1] ? [] : [`The ${sides[0] ? 'second' : 'first'} has no ${what} are not compared.`];
  const notes = [
    ...lacking(datapaths, 'datapath, so parts and wires'),
    ...(before.result || after.result
      ? lacking([before.result, after.result], 'result, so the controllers and the figures')
      : ['Neither has a result, so the controllers and the figures are not compared.']),
  ];
  return { items, files: differing.map(filePair), figures: figureDifferences(designs), notes };
}
