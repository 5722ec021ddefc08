// The comments as HTML for paper. The page's script writes them again as the reviewer adds to them.
import type { Message, PlacedComment } from '../model.ts';
import { placeWords } from '../wording.ts';
import { asHtml, paragraph } from './markup.ts';

/** In UTC, since the same review must give the same bytes anywhere. */
const timeText = (time: string): string => `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;

function messageHtml({ author, time, text, edits, deleted }: Message): string {
  if (deleted) return paragraph('This comment was deleted.');
  const byline = `<bdi>${asHtml(author)}</bdi> <span>${timeText(time)}${edits ? ', edited' : ''}</span>`;
  return `<blockquote><header>${byline}</header><p dir="auto">${asHtml(text)}</p></blockquote>`;
}

function threadHtml(placed: PlacedComment): string {
  const { comment } = placed;
  const { resolution, replies } = comment;
  const { place, remark } = placeWords(placed);
  return [
    `<article><h3>${asHtml(place)}</h3>`,
    remark ? paragraph(remark) : '',
    ...[comment, ...replies.filter(({ deleted }) => !deleted)].map(messageHtml),
    resolution?.resolved ? paragraph(`Resolved by ${resolution.author}, ${timeText(resolution.time)}`) : '',
    '</article>',
  ].join('');
}

export const commentsHtml = (placed: PlacedComment[]): string =>
  placed.length > 0 ? placed.map(threadHtml).join('\n') : paragraph('There are none.');
