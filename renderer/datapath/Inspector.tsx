// A card over a corner of the drawing, for whatever is selected. It floats, so that opening it moves nothing.
import { ChevronDown, ChevronUp, Trash2 } from 'lucide-react';
import { type ReactElement, useId, useMemo, useState } from 'react';
import { sourceProblem } from '../../engine/front/dp/edit.ts';
import type { Part, Wire } from '../../engine/front/dp/model.ts';
import { pinsOf, pinText } from '../../engine/front/dp/parts.ts';
import { sourceText, wireText } from '../../engine/front/dp/text.ts';
import { IconButton } from '../shell/IconButton.tsx';
import { commandsOf, selectedSources } from './commands.ts';
import type { Editing } from './editing.ts';
import { changeSource, itemsText, remove } from './gestures.ts';
import { reportOf, useCurrentRun } from './overlays.ts';
import { NumberFields, PartFields } from './PartFields.tsx';
import { TextField } from './TextField.tsx';
import { KIND_TITLES } from './templates.ts';

interface SourceProps {
  editing: Editing;
  label: string;
  caption?: string;
  sink: string;
  /** Absent while nothing drives the sink. */
  wire?: Wire;
  list: string;
}

/** Typing here makes, changes or deletes a wire. */
function SourceField({ editing, sink, wire, ...rest }: SourceProps): ReactElement {
  const commit = (source: string, input: HTMLElement): void => {
    const { left: x, bottom: y } = input.getBoundingClientRect();
    if (!wire) editing.connect(source, sink, { x, y });
    else if (source === '') editing.perform(remove({ parts: [], wires: [wireText(wire)] }));
    else editing.perform(changeSource(wireText(wire), source, sink));
  };
  return (
    <TextField
      {...rest}
      owner={wire ? wireText(wire) : sink}
      value={wire ? sourceText(wire.source) : ''}
      placeholder="type a source"
      check={(source) => (source === '' ? undefined : sourceProblem(editing.design.datapath, source, sink))}
      commit={commit}
    />
  );
}

function PartWires({ editing, part, list }: { editing: Editing; part: Part; list: string }): ReactElement {
  const { wires } = editing.design.datapath;
  const into = wires.filter(({ sink }) => sink.part === part.name);
  const from = wires.filter(({ source }) =>
    source.some((piece) => piece.kind === 'pin' && piece.pin.part === part.name),
  );
  const rows = pinsOf(part).inputs.flatMap(({ name: pin }) => {
    const drivers = into.filter(({ sink }) => sink.pin === pin);
    const slots = part.kind === 'bus' || drivers.length === 0 ? [...drivers, undefined] : drivers;
    const caption = (i: number): string => pin || (part.kind === 'bus' ? `driver ${i}` : 'source');
    return slots.map((wire, i) => ({
      key: `${pin}/${i}`,
      caption: caption(i),
      sink: pinText({ part: part.name, pin }),
      wire,
    }));
  });
  return (
    <>
      {rows.length > 0 && <h3>Driven by</h3>}
      {rows.map(({ key, ...row }) => (
        <SourceField key={key} {...row} editing={editing} label={`Source of ${row.sink}`} list={list} />
      ))}
      {from.length > 0 && <h3>Drives</h3>}
      <div className="dp-links">
        {[...new Map(from.map((wire) => [wireText(wire), wire]))].map(([text, { sink }]) => (
          <button key={text} type="button" title={text} onClick={() => editing.select({ parts: [], wires: [text] })}>
            {pinText(sink)}
          </button>
        ))}
      </div>
    </>
  );
}

function Variables({ file, part }: { file: string; part: string }): ReactElement | false {
  const placement = reportOf(useCurrentRun(file))?.placement ?? [];
  const held = placement.filter(({ place }) => place.split(/[.[]/)[0] === part);
  const texts = held.map(({ name, place }) => `${name}${place.includes('[') ? ` in ${place.slice(part.length)}` : ''}`);
  return (
    held.length > 0 && (
      <>
        <h3>Holds</h3>
        <p className="dp-code">{[...new Set(texts)].join(', ')}</p>
      </>
    )
  );
}

function Labels({ editing }: { editing: Editing }): ReactElement {
  const shown = selectedSources(editing).every((source) => editing.layout.labelled.includes(source));
  return (
    <label className="dp-check">
      <input type="checkbox" checked={shown} onChange={commandsOf(editing).labels.run} />
      Show as labels
    </label>
  );
}

function Completions({ id, parts }: { id: string; parts: Part[] }): ReactElement {
  const options = useMemo(() => {
    const pins = parts.flatMap((part) =>
      pinsOf(part).outputs.map(({ name }) => pinText({ part: part.name, pin: name })),
    );
    return [...new Set(pins)].map((pin) => <option key={pin} value={pin} />);
  }, [parts]);
  return <datalist id={id}>{options}</datalist>;
}

export function Inspector({ editing }: { editing: Editing }): ReactElement | null {
  const { selection, design, naming } = editing;
  const [folded, setFolded] = useState(false);
  const list = useId();
  if (naming && folded) setFolded(false);
  const count = selection.parts.length + selection.wires.length;
  if (count === 0) return null;
  const chosen = new Set(selection.parts);
  const parts = design.datapath.parts.filter(({ name }) => chosen.delete(name));
  const part = count === 1 ? parts.at(0) : undefined;
  const wire = count === 1 ? design.datapath.wires.find((each) => wireText(each) === selection.wires[0]) : undefined;
  const faults = count === 1 ? (design.faults.get(itemsText(selection)) ?? []) : [];
  return (
    <section className="dp-inspector" aria-label="Inspector">
      <header>
        <h2>{part ? KIND_TITLES[part.kind] : wire ? `Wire to ${pinText(wire.sink)}` : itemsText(selection)}</h2>
        <IconButton icon={Trash2} label="Delete" onClick={commandsOf(editing).delete.run} />
        <IconButton
          icon={folded ? ChevronDown : ChevronUp}
          label={folded ? 'Unfold the inspector' : 'Fold the inspector'}
          onClick={() => setFolded(!folded)}
        />
      </header>
      {!folded && (
        <div className="dp-inspector-body">
          {part ? <PartFields editing={editing} part={part} /> : <NumberFields editing={editing} parts={parts} />}
          {part && <PartWires editing={editing} part={part} list={list} />}
          {part && <Variables file={editing.file} part={part.name} />}
          {wire && <SourceField editing={editing} label="Source" sink={pinText(wire.sink)} wire={wire} list={list} />}
          {selection.wires.length > 0 && <Labels editing={editing} />}
          {[...new Map(faults.map(({ message, severity }) => [message, severity]))].map(([message, severity]) => (
            <p key={message} className={`dp-fault dp-${severity}`}>
              {message}
            </p>
          ))}
          <Completions id={list} parts={design.datapath.parts} />
        </div>
      )}
    </section>
  );
}
