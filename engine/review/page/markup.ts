// Text within HTML. Whatever a user wrote goes through one of these.
import { escaped } from '../../base/xml.ts';

/** Keeps tabs and line ends. */
export const asHtml = (text: string): string => text.replace(/[^\t\n]+/g, escaped);

/** For a script element of data: without `<`, nothing can end it or open a comment in it. */
export const asEmbeddedJson = (data: unknown): string =>
  JSON.stringify(data).replace(/[<\u2028\u2029]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The cells are HTML already. */
export function table(heads: string[], rows: string[][]): string {
  const head = heads.map((text) => `<th>${text}</th>`).join('');
  const body = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`);
  return [`<table><thead><tr>${head}</tr></thead>`, ...body, '</table>'].join('\n');
}

export const paragraph = (text: string, kind = 'note'): string => `<p class="paper-${kind}">${asHtml(text)}</p>`;

/** `title` is text, and `parts` are HTML. */
export const section = (title: string, ...parts: string[]): string =>
  [`<section><h2>${asHtml(title)}</h2>`, ...parts, '</section>'].join('\n');
