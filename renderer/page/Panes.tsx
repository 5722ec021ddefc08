// The page's panes, each with its tabs. One can be given the room of all, as the comparison always is.
import { Maximize2, Minimize2 } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { CommentsPane } from '../review/CommentsPane.tsx';
import { Boundary } from '../shell/Boundary.tsx';
import { IconButton } from '../shell/IconButton.tsx';
import { isDatapath } from '../source/setup.ts';
import { useLit } from '../state/highlight.ts';
import { useWorkbench } from '../state/store.ts';
import { COMPARISON, type Tab, tabOf, type Zone } from './tabs.tsx';

const COLUMNS: Zone[][] = [
  ['drawing', 'states'],
  ['text', 'figures'],
];

interface PaneProps {
  tabs: Tab[];
  shown: Tab;
  isLarge: boolean;
  onShow(tab: Tab): void;
  onResize(): void;
}

function Pane({ tabs, shown, isLarge, onShow, onResize }: PaneProps): ReactElement {
  const { id, title, zone, body } = shown;
  return (
    <div className="page-pane" data-zone={zone} data-large={isLarge || undefined}>
      <div className="page-tabs">
        <div role="tablist">
          {tabs.map((tab) => (
            <button key={tab.id} type="button" role="tab" aria-selected={tab === shown} onClick={() => onShow(tab)}>
              {tab.title}
            </button>
          ))}
        </div>
        {id !== COMPARISON && (
          <IconButton
            icon={isLarge ? Minimize2 : Maximize2}
            label={isLarge ? 'Show all the panes' : `Enlarge ${title}`}
            onClick={onResize}
          />
        )}
      </div>
      <div key={id} className="shell-fill" role="tabpanel" aria-label={title} data-pane={id}>
        <Boundary>{body}</Boundary>
      </div>
    </div>
  );
}

/** The text with the first of the lines, unless the one on show has some too, or is a datapath's, which has its own. */
function textWith(lines: Set<string>, tabs: Tab[], shown?: Tab): Tab | undefined {
  const ids = [...lines].map((key) => tabOf({ kind: 'file', name: key.replace(/:\d+$/, '') }));
  return shown && (ids.includes(shown.id) || isDatapath(shown.id)) ? shown : tabs.find(({ id }) => id === ids[0]);
}

export function Panes({ tabs }: { tabs: Tab[] }): ReactElement {
  const [chosen, setChosen] = useState<Partial<Record<Zone, Tab>>>({});
  const [enlarged, setEnlarged] = useState<Zone>();
  const show = (tab: Tab): void => {
    setEnlarged((zone) => (zone === tab.zone ? zone : undefined));
    setChosen(({ drawing, ...rest }) => ({ ...rest, ...(drawing?.id !== COMPARISON && { drawing }), [tab.zone]: tab }));
  };
  const reveal = useWorkbench((state) => state.reveal);
  useEffect(() => {
    const tab = reveal && tabs.find(({ id }) => id === tabOf(reveal));
    if (tab) show(tab);
  }, [reveal]);
  const { lines } = useLit();
  useEffect(() => {
    setChosen((now) => {
      const shown = now.text ?? tabs.find(({ zone }) => zone === 'text');
      return { ...now, text: textWith(lines, tabs, shown) ?? shown };
    });
  }, [lines, tabs]);
  const large = chosen.drawing?.id === COMPARISON ? 'drawing' : enlarged;
  const pane = (zone: Zone): ReactElement | false => {
    const own = tabs.filter((tab) => tab.zone === zone);
    const resize = (): void => setEnlarged(large === zone ? undefined : zone);
    return (
      own.length > 0 && (
        <Pane
          key={zone}
          tabs={own}
          shown={chosen[zone] ?? own[0]}
          isLarge={large === zone}
          onShow={show}
          onResize={resize}
        />
      )
    );
  };
  return (
    <div className="page-panes">
      {COLUMNS.map((zones) => (
        <div key={zones[0]} className="page-column">
          {zones.map(pane)}
        </div>
      ))}
      <aside className="page-comments" aria-label="Comments" data-pane="view:comments">
        <CommentsPane />
      </aside>
    </div>
  );
}
