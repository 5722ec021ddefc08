// The files that a run wrote, the hardware first.

import { Check, Copy, Download, FolderOutput } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { Run } from '../../electron/store/model.ts';
import { runCommand } from '../shell/commands.ts';
import { download } from '../shell/download.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { CodeView } from '../source/CodeView.tsx';
import { reporting } from '../state/store.ts';
import { useIsCompared } from './links.ts';

const COPIED_MS = 1500;

export function Hdl({ run }: { run: Run }): ReactElement {
  const files = run.result?.files ?? [];
  const [chosen, choose] = useState<string>();
  const [isCopied, setCopied] = useState(false);
  const isCompared = useIsCompared();
  const top = (run.result?.report as { top?: string } | undefined)?.top;
  const file =
    files.find(({ path }) => path === chosen) ??
    files.find(({ path }) => /_control\./.test(path)) ??
    files.find(({ path }) => path.replace(/\.\w+$/, '') === `rtl/${top}`) ??
    files[0];
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(file.text);
    setCopied(true);
    setTimeout(() => setCopied(false), COPIED_MS);
  };
  return (
    <div className="results-view">
      <div className="toolbar">
        <select
          className="field results-choice"
          aria-label="Generated file"
          value={file.path}
          onChange={({ target }) => choose(target.value)}
        >
          {files.map(({ path }) => (
            <option key={path}>{path}</option>
          ))}
        </select>
        <IconButton
          icon={isCopied ? Check : Copy}
          label={isCopied ? 'Copied' : 'Copy this file'}
          onClick={() => void reporting(copy())}
        />
        <IconButton
          icon={Download}
          label="Download this file"
          onClick={() => download(file.path.replace(/^.*\//, ''), file.text, 'application/octet-stream')}
        />
        {!isCompared && (
          <button type="button" className="button results-end" onClick={() => runCommand('run.export')}>
            <FolderOutput size={15} /> Export all
          </button>
        )}
      </div>
      <div className="results-fill">
        <CodeView name={file.path} text={file.text} />
      </div>
    </div>
  );
}
