// Takes a review, and the page's built script and style sheet; gives one HTML file that can load nothing else.
// The same review gives the same bytes.
import type { Elk } from '../../draw/index.ts';
import { asEmbeddedJson, asHtml } from './markup.ts';
import { PAGE_IDS, type PageData, type Reviewed, titleOf } from './model.ts';
import { paperHtml } from './paper.ts';
import { type Picture, picturesOf } from './pictures.ts';

export interface PageAssets {
  script: string;
  /** SHA-256, in base 64. No other script can run. */
  scriptDigest: string;
  style: string;
}

/** The editor's styles are made as it runs, and the workers come out of the script. */
const policyFor = (digest: string): string =>
  `default-src 'none'; script-src 'sha256-${digest}'; worker-src blob:; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;

/** The screen then shows what the paper does, and need not wait for a layout. */
function laidOut(design: Reviewed, pictures: Picture[]): Reviewed {
  const layouts = new Map(pictures.map(({ file, layout }) => [file, layout]));
  const files = design.inputs.files.map((file) => ({ ...file, layout: layouts.get(file.name) ?? file.layout }));
  return { ...design, inputs: { ...design.inputs, files } };
}

export async function pageHtml(data: PageData, { script, scriptDigest, style }: PageAssets, elk: Elk): Promise<string> {
  const pictures = await picturesOf(data.shown, elk);
  const earlier = data.against && { design: data.against, pictures: await picturesOf(data.against, elk) };
  const against = earlier && laidOut(earlier.design, earlier.pictures);
  const embedded: PageData = { ...data, shown: laidOut(data.shown, pictures), against };
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policyFor(scriptDigest)}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${asHtml(titleOf(data))}</title>`,
    `<style>${style}</style></head><body>`,
    `<div id="${PAGE_IDS.root}"></div>`,
    `<main id="${PAGE_IDS.paper}" class="paper">`,
    '<noscript><p class="paper-note">With scripts on, these views are linked, and you can comment.</p></noscript>',
    paperHtml(data, pictures, earlier),
    '</main>',
    `<script type="application/json" id="${PAGE_IDS.data}">${asEmbeddedJson(embedded)}</script>`,
    `<script>${script}</script>`,
    '</body></html>\n',
  ].join('\n');
}
