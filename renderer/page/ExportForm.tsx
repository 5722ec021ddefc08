// The workbench's way to a review page: it asks what to show and what to compare with, and hands over the file.
import { type ReactNode, useState } from 'react';
import type { ReviewChoice } from '../../electron/host/api.ts';
import type { Project } from '../../electron/store/model.ts';
import { sidesOf } from '../results/sides.ts';
import { ask, DialogForm } from '../shell/dialogs.tsx';
import { download } from '../shell/download.ts';
import { projectName } from '../shell/files.ts';
import { stored } from '../state/edits.ts';
import { host, newJobName, notify, reporting, workbench } from '../state/store.ts';

interface Offer {
  text: string;
  choice: ReviewChoice;
}

/** The run on show comes first. */
function offersOf(project: Project): Offer[] {
  const shown = workbench().shownRun?.id;
  const runs = sidesOf(project).flatMap(({ key, text, isNoise }) =>
    typeof key === 'number' && (key === shown || !isNoise) ? { text, choice: { run: key } } : [],
  );
  return [
    ...runs.sort((a, b) => Number(b.choice.run === shown) - Number(a.choice.run === shown)),
    ...project.snapshots.map(({ id, name }) => ({ text: `Snapshot ${name}`, choice: { snapshot: id } })),
  ];
}

function Choice({ label, offers, onPick }: { label: string; offers: Offer[]; onPick(offer: Offer): void }): ReactNode {
  return (
    <label className="shell-labelled">
      {label}
      <select className="field results-choice" onChange={({ target }) => onPick(offers[target.selectedIndex])}>
        {offers.map(({ text }) => (
          <option key={text}>{text}</option>
        ))}
      </select>
    </label>
  );
}

function ExportForm({ project, answer }: { project: Project; answer(choice?: ReviewChoice): void }): ReactNode {
  const offers = offersOf(project);
  const earlier: Offer[] = [
    { text: 'Nothing', choice: {} },
    ...project.snapshots.map(({ id, name }) => ({ text: `Snapshot ${name}`, choice: { against: id } })),
  ];
  const [shown, setShown] = useState(offers[0]);
  const [against, setAgainst] = useState(earlier[0]);
  const submit = (): void => answer({ ...shown.choice, ...against.choice });
  return (
    <DialogForm title="Export a review" verb="Export" onSubmit={submit} onCancel={answer}>
      <p>One HTML file with the design, its sources and the comments. It needs no network and no Kumiko.</p>
      <Choice label="Show" offers={offers} onPick={setShown} />
      {earlier.length > 1 && <Choice label="Compare with" offers={earlier} onPick={setAgainst} />}
    </DialogForm>
  );
}

export async function exportReview(): Promise<void> {
  const { project } = workbench();
  const choice =
    project && (await ask<ReviewChoice>('Export a review', (answer) => <ExportForm {...{ project, answer }} />));
  if (!choice) return;
  await stored();
  notify('info', 'Drawing the review…');
  const { html } = (await reporting(host().call('review.page', { job: newJobName(), ...choice }))) ?? {};
  if (html !== undefined) download(`${projectName(project.path)}-review.html`, html, 'text/html');
}
