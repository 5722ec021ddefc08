// Writes the review page of an output folder or of a project.
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fail, InputError, startOf, warning } from '../../engine/base/diagnostics.ts';
import { checkOf, reviewOfFolder } from '../../engine/flows/review.ts';
import type { DesignFile } from '../../engine/review/model.ts';
import { CHECK_TITLES, type Review } from '../../engine/review/page/model.ts';
import { onDisk, readSource } from '../disk/files.ts';
import { changedFiles } from '../disk/output.ts';
import { reviewPage } from '../disk/review-page.ts';
import { printable, printDiagnostics } from './report-failure.ts';

interface Flags {
  output: string;
  run?: number;
  snapshot?: string;
  against?: string;
}

/** One that cannot be read from here says nothing, since the folder may have been made anywhere. */
function differsOnDisk({ name, text }: DesignFile): boolean {
  try {
    return statSync(name).isFile() && readSource(name).text !== text;
  } catch (failure) {
    if (failure instanceof InputError || (failure instanceof Error && 'code' in failure)) return false;
    throw failure;
  }
}

function ofFolder(path: string, { run, snapshot, against }: Flags): Review {
  if ((run ?? snapshot ?? against) !== undefined)
    fail(
      startOf(path),
      'a folder has no runs or snapshots; give a .kumiko project with --run, --snapshot or --against',
    );
  const review = reviewOfFolder((name) => readSource(join(path, name)));
  const edited = changedFiles(path).filter((name) => !name.startsWith('tb/'));
  const sources = review.shown.inputs.files.filter(differsOnDisk);
  const stale = [
    ...sources.map(({ name }) => `${name} is no longer the text that this result was made from.`),
    ...edited.map((name) => `${name} was changed or removed after Kumiko wrote it, so the check may not hold.`),
  ];
  return { ...review, stale };
}

async function ofProject(path: string, flags: Flags): Promise<Review> {
  const store = (await import('../store/index.ts')).ProjectStore.open(path);
  try {
    const { snapshotNamed } = await import('./project-reviews.ts');
    const { gatherReview } = await import('../host/gather-review.ts');
    const [snapshot, against] = [flags.snapshot, flags.against].map((name) =>
      name === undefined ? undefined : snapshotNamed(store, name),
    );
    return gatherReview(store, store.read(), { run: flags.run, snapshot, against });
  } finally {
    store.close();
  }
}

export async function writeReview(path: string, flags: Flags): Promise<void> {
  const { output } = flags;
  if (resolve(output) === resolve(path) || /\.kumiko$/i.test(output))
    fail(
      startOf(output),
      'the page would take the place of a project or its folder; give -o a name such as review.html',
    );
  const isFolder = onDisk(path, 'read', () => statSync(path).isDirectory());
  const review = isFolder ? ofFolder(path, flags) : await ofProject(path, flags);
  const page = await reviewPage(review);
  onDisk(output, 'write', () => {
    mkdirSync(dirname(output), { recursive: true });
    writeFileSync(output, page);
  });
  const { status, text } = checkOf(review.shown);
  const doubts =
    status === 'failed' || status === 'unchecked' ? [`${CHECK_TITLES[status].toLowerCase()}: ${text}`] : [];
  printDiagnostics([...review.stale, ...doubts].map((doubt) => warning(startOf(path), doubt)));
  console.log(printable(`wrote ${output}`));
}
