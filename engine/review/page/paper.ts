// A review as plain HTML, everything in order: what is printed, and what is seen where scripts are off.
import { formatDiagnostic } from '../../base/diagnostics.ts';
import { TRANSFERS_FILE, type Transfer, type Transfers } from '../../flows/transfers.ts';
import type { Setting, StateMachine } from '../../fsm/model.ts';
import { placeComments } from '../anchors.ts';
import type { DesignFile } from '../model.ts';
import { ANY_STATE } from '../targets.ts';
import { machineFiles, machineIn, minimizedFile, resultJson } from './contents.ts';
import { asHtml, paragraph, section, table } from './markup.ts';
import { CHECK_TITLES, PAGE_IDS, type PageData, type Reviewed, titleOf } from './model.ts';
import { commentsHtml } from './paper-comments.ts';
import { comparisonHtml, type Side } from './paper-comparison.ts';
import { conditionOf, type Picture, pictureHtml } from './pictures.ts';

function headHtml(data: PageData): string {
  const { name, shown, check, stale } = data;
  const figures = (shown.result?.summary.slice(1) ?? []).flatMap((line) => {
    const [, label = '', text = line] = /^ {2}(\S*) +(.*)$/s.exec(line) ?? [];
    // The check has a line of its own.
    return label === 'check' ? [] : `<dt>${asHtml(label)}</dt><dd>${asHtml(text)}</dd>`;
  });
  return [
    `<h1>${asHtml(titleOf(data))}</h1>`,
    paragraph(`A review of ${name}, ${shown.label}`),
    ...stale.map((reason) => paragraph(`Out of date: ${reason}`, 'stale')),
    `<p data-check="${check.status}"><strong>${CHECK_TITLES[check.status]}:</strong> ${asHtml(check.text)}</p>`,
    `<dl>${figures.join('')}</dl>`,
    ...shown.diagnostics.map((diagnostic) => paragraph(formatDiagnostic(diagnostic), 'diagnostic')),
  ].join('\n');
}

function scheduleHtml({ states }: Transfers, files: DesignFile[]): string {
  const numbers = new Map(files.map(({ name }, number) => [name, number]));
  const transferHtml = ({ text, position: { file, line } }: Transfer): string => {
    const place = numbers.has(file) ? ` <a href="#line-${numbers.get(file)}-${line}">:${line}</a>` : '';
    return asHtml(text) + place;
  };
  const rows = states.flatMap(({ name, rows: arms }) =>
    arms.map(({ when, next, transfers }) => [
      asHtml(name),
      asHtml(conditionOf(when)),
      transfers.map(transferHtml).join('<br>'),
      asHtml(next),
    ]),
  );
  return section('States', table(['State', 'When', 'Transfers', 'Next'], rows));
}

function machineHtml(title: string, { states, transitions }: StateMachine): string {
  const settings = (outputs: Setting[]): string =>
    outputs.map(({ output, value }) => `${output} = ${value}`).join(', ');
  const own = new Map<string | null, Setting[]>(states.map(({ name, outputs }) => [name, outputs]));
  const rows = transitions.map(({ from, condition, to, outputs }) => {
    const moore = own.get(from)?.filter(({ output }) => !outputs.some((each) => each.output === output)) ?? [];
    return [from ?? ANY_STATE, condition, settings([...moore, ...outputs]), to ?? ANY_STATE].map(asHtml);
  });
  return section(title, table(['State', 'When', 'Outputs', 'Next'], rows));
}

function statesHtml(shown: Reviewed): string[] {
  const [schedule, minimized] = [resultJson<Transfers>(shown, TRANSFERS_FILE), minimizedFile(shown)];
  return [
    ...(schedule ? [scheduleHtml(schedule, shown.inputs.files)] : []),
    ...machineFiles(shown).map((file) => machineHtml(`Transitions of ${file.name}`, machineIn(file))),
    ...(minimized ? [machineHtml('Transitions after minimizing', machineIn(minimized))] : []),
  ];
}

function listingHtml({ name, text }: DesignFile, number: number): string {
  const lines = text.trimEnd().split('\n');
  const items = lines.map((line, at) => `<li id="line-${number}-${at + 1}">${asHtml(line)}</li>`);
  return section(name, `<ol class="paper-lines">${items.join('\n')}</ol>`);
}

export function paperHtml(data: PageData, pictures: Picture[], earlier?: Side): string {
  const { shown, comments } = data;
  const { files } = shown.inputs;
  const placed = placeComments(comments, { files, run: shown });
  return [
    headHtml(data),
    section('Comments', `<div id="${PAGE_IDS.comments}">${commentsHtml(placed)}</div>`),
    ...pictures.map((picture) => pictureHtml(picture, (title) => `<h2>${asHtml(title)}</h2>`)),
    ...statesHtml(shown),
    ...(earlier ? [comparisonHtml(earlier, { design: shown, pictures })] : []),
    ...files.map(listingHtml),
  ].join('\n');
}
