// The comparison of two designs as HTML for paper: the figures, what differs, both drawings in colour, and the lines.
import { diffIndices } from 'node-diff3';
import { escaped } from '../../base/xml.ts';
import { compareDesigns } from '../compare.ts';
import { changeText, numberText } from '../figures.ts';
import type { Difference, FilePair, ItemChange, Value } from '../model.ts';
import { VERDICT_SIGNS, whereAmong } from '../wording.ts';
import { asHtml, paragraph, section, table } from './markup.ts';
import type { Reviewed } from './model.ts';
import { type Picture, pictureHtml } from './pictures.ts';

export interface Side {
  design: Reviewed;
  pictures: Picture[];
}

const valueText = (value?: Value): string => (typeof value === 'number' ? numberText(value) : String(value ?? '–'));

const figureCells = (figure: Difference): string[] =>
  [figure.label, valueText(figure.before), valueText(figure.after), changeText(figure)].map(asHtml);

function itemsHtml(items: ItemChange[]): string {
  const where = whereAmong(items);
  const entry = (item: ItemChange): string =>
    `<li data-change="${item.verdict}">${VERDICT_SIGNS[item.verdict]} ${asHtml(where(item) + item.text)}</li>`;
  return `<ul class="paper-changes">${items.map(entry).join('\n')}</ul>`;
}

/** Nothing if the picture shows no change. */
function coloured(picture: Picture, items: ItemChange[], side: 'before' | 'after'): Picture[] {
  const verdicts = new Map<string, string>();
  for (const { [side]: target, verdict } of items) {
    if (!target || target.file !== picture.file || target.kind === 'line' || target.kind === 'transition') continue;
    verdicts.set(`<g data-${target.kind}="${escaped(target.kind === 'wire' ? target.text : target.name)}"`, verdict);
  }
  const svg = picture.svg?.replace(/<g data-\w+="[^"]*"/g, (start) =>
    verdicts.has(start) ? `${start} data-change="${verdicts.get(start)}"` : start,
  );
  return svg === picture.svg ? [] : [{ ...picture, svg }];
}

function fileHtml({ label, before, after }: FilePair): string {
  const [old, fresh] = [before, after].map((text) => text?.replace(/\n$/, '').split('\n') ?? []);
  const rows = (sign: string, verdict: string, start: number, lines: string[]): string[] =>
    lines.map((line, at) => `<li data-change="${verdict}" value="${start + at + 1}">${sign} ${asHtml(line)}</li>`);
  const hunks = diffIndices(old, fresh).map((hunk) => {
    const removed = rows(VERDICT_SIGNS.removed, 'removed', hunk.buffer1[0], hunk.buffer1Content);
    const added = rows(VERDICT_SIGNS.added, 'added', hunk.buffer2[0], hunk.buffer2Content);
    return `<ol class="paper-lines">${[...removed, ...added].join('\n')}</ol>`;
  });
  return `<h3>${asHtml(label)}</h3>\n${hunks.join('\n') || paragraph('Its lines are the same.')}`;
}

export function comparisonHtml(before: Side, after: Side): string {
  const { items, files, figures, notes } = compareDesigns(before.design, after.design);
  const labels = [before, after].map(({ design }) => asHtml(design.label));
  const drawn = ({ design, pictures }: Side, side: 'before' | 'after'): string[] =>
    pictures
      .flatMap((picture) => coloured(picture, items, side))
      .map((picture) => pictureHtml(picture, (title) => `<h3>${asHtml(`${title}, in ${design.label}`)}</h3>`));
  return section(
    `Changes since ${before.design.label}`,
    ...notes.map((note) => paragraph(note)),
    figures.length > 0 ? table(['', ...labels, 'Change'], figures.map(figureCells)) : '',
    items.length > 0 ? itemsHtml(items) : paragraph('No part, wire, state or transition differs.'),
    ...files.map(fileHtml),
    ...drawn(before, 'before'),
    ...drawn(after, 'after'),
  );
}
