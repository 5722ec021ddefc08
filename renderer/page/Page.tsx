// The exported review on a screen: what it is of, how it was checked, and the workbench's views of it.
import { CircleAlert, CircleCheck, Download, FolderOpen, MessageSquarePlus, Printer, SunMoon } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import { COMMANDS } from '../../engine/base/commands.ts';
import { CHECK_TITLES, type PageData, titleOf } from '../../engine/review/page/model.ts';
import { commentOnSelection } from '../review/actions.tsx';
import { WithComments } from '../review/placed.tsx';
import { Dialogs, isAsking } from '../shell/dialogs.tsx';
import { IconButton } from '../shell/IconButton.tsx';
import { keysText, matches } from '../shell/keys.ts';
import { Toasts } from '../shell/StatusBar.tsx';
import { toggleTheme } from '../shell/theme.ts';
import { openComments, saveComments, useCounts } from './comments.ts';
import type { Sides } from './host.ts';
import { Panes } from './Panes.tsx';
import { tabsOf } from './tabs.tsx';

const COMMENT_KEYS = COMMANDS['comment.add'].keys;

/** The browser's own saving would keep the page without the new comments. */
function listenForKeys(): () => void {
  const press = (event: KeyboardEvent): void => {
    const action = matches(COMMENT_KEYS, event) ? commentOnSelection : matches('CmdOrCtrl+S', event) && saveComments;
    if (!action || event.getModifierState('AltGraph') || isAsking()) return;
    event.preventDefault();
    action();
  };
  addEventListener('keydown', press, true);
  return () => removeEventListener('keydown', press, true);
}

function Tools(): ReactElement {
  const { own, unsaved } = useCounts();
  const chooser = useRef<HTMLInputElement>(null);
  return (
    <div className="page-tools">
      <button
        type="button"
        className="button"
        title={`Comment on the part, wire, state, transition or line that is selected (${keysText(COMMENT_KEYS)})`}
        onClick={commentOnSelection}
      >
        <MessageSquarePlus size={15} /> Add a comment
      </button>
      <button
        type="button"
        className={unsaved > 0 ? 'button primary' : 'button'}
        title="Save them to a small file, which the designer imports"
        disabled={own === 0}
        onClick={saveComments}
      >
        <Download size={15} /> Save comments{unsaved > 0 && ` (${unsaved} unsaved)`}
      </button>
      <IconButton icon={FolderOpen} label="Open saved comments" onClick={() => chooser.current?.click()} />
      <IconButton icon={Printer} label="Print" onClick={() => print()} />
      <IconButton icon={SunMoon} label="Light or dark theme" onClick={toggleTheme} />
      <input
        ref={chooser}
        type="file"
        accept=".json"
        hidden
        onChange={({ target }) => {
          for (const file of target.files ?? []) void openComments(file);
          target.value = '';
        }}
      />
    </div>
  );
}

export function Page({ data, shown, against }: { data: PageData } & Sides): ReactElement {
  const { name, check, stale } = data;
  const tabs = useMemo(() => tabsOf({ shown, against }), [shown, against]);
  const Icon = check.status === 'passed' ? CircleCheck : CircleAlert;
  useEffect(listenForKeys, []);
  return (
    <div className="shell-column page">
      <header className="page-head">
        <h1>{titleOf(data)}</h1>
        <span>
          A review of {name}, {data.shown.label}
        </span>
        <Tools />
      </header>
      <div className="page-verdicts" role="status">
        <p data-check={check.status}>
          <Icon size={15} /> <strong>{CHECK_TITLES[check.status]}:</strong> {check.text}
        </p>
        {stale.map((reason) => (
          <p key={reason} data-check="stale">
            <CircleAlert size={15} /> <strong>Out of date:</strong> {reason}
          </p>
        ))}
      </div>
      <WithComments>
        <Panes tabs={tabs} />
      </WithComments>
      <Toasts />
      <Dialogs />
    </div>
  );
}
