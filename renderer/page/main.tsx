// The entry of the exported review. Until it has drawn something, the page shows its plain form, which also prints.
import '../theme.css';
import '../shell/shell.css';
import '../schematic/schematic.css';
import { createRoot } from 'react-dom/client';
import { present } from '../../engine/base/diagnostics.ts';
import { PAGE_IDS, type PageData } from '../../engine/review/page/model.ts';
import { followTheme } from '../shell/theme.ts';
import { watchComments } from './comments.ts';
import { openReview } from './host.ts';
import { Page } from './Page.tsx';
import { unpackWorkers } from './workers.ts';
import './page.css';
import './paper.css';

const element = (id: string): HTMLElement => present(document.getElementById(id) ?? undefined, `the element ${id}`);

async function start(): Promise<void> {
  const data: PageData = JSON.parse(element(PAGE_IDS.data).textContent ?? '');
  followTheme();
  await unpackWorkers();
  const sides = openReview(data);
  watchComments(element(PAGE_IDS.comments));
  createRoot(element(PAGE_IDS.root)).render(<Page data={data} {...sides} />);
}

void start();
