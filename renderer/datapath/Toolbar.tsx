import { Download, FileText, Hourglass, Lightbulb, Maximize, Network, ZoomIn, ZoomOut } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type Ref, useId, useState } from 'react';
import { counted } from '../../engine/base/wording.ts';
import type { Part } from '../../engine/front/dp/model.ts';
import { download } from '../shell/download.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { reporting } from '../state/store.ts';
import type { Proposal } from '../state/suggestions.ts';
import { selectedPosition, showText } from './commands.ts';
import type { Editing } from './editing.ts';
import { accept, remedyTitle } from './gestures.ts';

export const ZOOM_STEP = 1.25;
const MOST_MATCHES = 10;

/** By name first, then by kind or operation. */
function matching(parts: Part[], query: string): Part[] {
  const wanted = query.trim().toLowerCase();
  const tests = [
    ({ name }: Part) => name.toLowerCase() === wanted,
    ({ name }: Part) => name.toLowerCase().startsWith(wanted),
    ({ name }: Part) => name.toLowerCase().includes(wanted),
    (part: Part) => part.kind === wanted || (part.kind === 'unit' && part.operations.includes(wanted)),
  ];
  return wanted === '' ? [] : [...new Set(tests.flatMap((test) => parts.filter(test)))].slice(0, MOST_MATCHES);
}

function Search({ editing, ref }: { editing: Editing; ref: Ref<HTMLInputElement> }): ReactElement {
  const [{ query, active }, setState] = useState({ query: '', active: 0 });
  const id = useId();
  const matches = matching(editing.design.datapath.parts, query);
  const finish = (part?: Part): void => {
    editing.focusCanvas();
    if (!part) return;
    editing.select({ parts: [part.name], wires: [] });
    editing.schematic.current?.centreOn(part.name);
  };
  const press = (event: KeyboardEvent): void => {
    const by = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key];
    if (by !== undefined && matches.length > 0) setState({ query, active: (active + by) % matches.length });
    else if (event.key === 'Enter' && matches.length > 0) finish(matches.at(active));
    else if (event.key === 'Escape') finish();
    else return;
    event.preventDefault();
  };
  return (
    <div className="dp-search">
      <input
        ref={ref}
        className="field"
        role="combobox"
        aria-label="Find a part"
        aria-expanded={query !== ''}
        aria-controls={id}
        aria-activedescendant={matches.length > 0 ? `${id}${active}` : undefined}
        placeholder="Find a part"
        spellCheck={false}
        value={query}
        onChange={({ target }) => setState({ query: target.value, active: 0 })}
        onBlur={() => setState({ query: '', active: 0 })}
        onKeyDown={press}
      />
      {query !== '' && (
        <div id={id} role="listbox" aria-label="Parts" className="dp-popover">
          {matches.map((part, i) => (
            <button
              key={part.position.line}
              id={`${id}${i}`}
              type="button"
              role="option"
              tabIndex={-1}
              aria-selected={i === active}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => finish(part)}
            >
              {part.name}
              <kbd>{part.kind}</kbd>
            </button>
          ))}
          {matches.length === 0 && <p>No part matches</p>}
        </div>
      )}
    </div>
  );
}

/** It selects what is at fault, one thing after another. */
function FaultCount({ editing }: { editing: Editing }): ReactElement | false {
  const { design, selection } = editing;
  const all = [...new Set([...[...design.faults.values()].flat(), ...design.strays])];
  const errors = all.filter(({ severity }) => severity === 'error').length;
  const next = (): void => {
    const keys = [...design.faults.keys()];
    const key = keys.at((keys.indexOf(selection.parts[0] ?? selection.wires[0]) + 1) % keys.length);
    const sink = key?.split(' -> ').at(1);
    if (key === undefined) showText(editing, all[0].position);
    else {
      editing.select(sink ? { parts: [], wires: [key] } : { parts: [key], wires: [] });
      editing.schematic.current?.centreOn(sink?.split('.')[0] ?? key);
    }
  };
  return (
    all.length > 0 && (
      <button type="button" className="button quiet" title="Go to the next fault" onClick={next}>
        {errors > 0 && <span className="dp-error">{counted(errors, 'error')}</span>}
        {all.length > errors && <span className="dp-warning">{counted(all.length - errors, 'warning')}</span>}
      </button>
    )
  );
}

function Chip({ editing, proposal }: { editing: Editing; proposal: Proposal }): ReactElement {
  const title = remedyTitle(proposal);
  const take = (): void => {
    editing.perform(accept(proposal));
    editing.focusCanvas();
  };
  return (
    <button type="button" className="dp-chip" title={`${title}: ${proposal.gain}`} onClick={take}>
      <span>{title}</span>
      <strong>{proposal.gain}</strong>
    </button>
  );
}

interface Props {
  editing: Editing;
  search: Ref<HTMLInputElement>;
  /** The one that is drawn as a ghost. */
  proposal?: Proposal;
  showsGhosts: boolean;
  onShowGhosts(shown: boolean): void;
  onTidy(): Promise<void>;
  onExport(): string;
}

export function Toolbar({
  editing,
  search,
  proposal,
  showsGhosts,
  onShowGhosts,
  onTidy,
  onExport,
}: Props): ReactElement {
  const { schematic, file } = editing;
  const disabled = editing.design.datapath.parts.length === 0;
  const [tidying, setTidying] = useState(false);
  const tidy = async (): Promise<void> => {
    if (tidying) return;
    setTidying(true);
    await reporting(onTidy());
    setTidying(false);
  };
  const save = (): void =>
    download(file.replace(/^.*\//, '').replace(/(\.dp)?$/i, '.svg'), onExport(), 'image/svg+xml');
  return (
    <div className="toolbar dp-toolbar" role="toolbar" aria-label="Drawing">
      <IconButton icon={ZoomOut} label="Zoom out" onClick={() => schematic.current?.zoomBy(1 / ZOOM_STEP)} />
      <IconButton icon={ZoomIn} label="Zoom in" onClick={() => schematic.current?.zoomBy(ZOOM_STEP)} />
      <IconButton icon={Maximize} label="Fit" disabled={disabled} onClick={() => schematic.current?.fit()} />
      <IconButton
        icon={tidying ? Hourglass : Network}
        label="Tidy"
        disabled={disabled}
        aria-busy={tidying}
        onClick={tidy}
      />
      <Search editing={editing} ref={search} />
      {tidying && <span role="status">Tidying…</span>}
      <span className="dp-spacer" />
      <FaultCount editing={editing} />
      {proposal && <Chip editing={editing} proposal={proposal} />}
      <IconButton
        icon={Lightbulb}
        label="Show suggestions"
        aria-pressed={showsGhosts}
        onClick={() => onShowGhosts(!showsGhosts)}
      />
      <IconButton icon={Download} label="Export SVG" disabled={disabled} onClick={save} />
      <button
        type="button"
        className="button quiet"
        title="Show as text"
        onClick={() => showText(editing, selectedPosition(editing))}
      >
        <FileText size={15} />
        Text
      </button>
    </div>
  );
}
