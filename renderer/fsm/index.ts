// The state editor, and the views that it is made of. types.ts has the props in full.
//
// Pure views, which need no host, no ELK and no project. A page that stands alone should import their own files.
//
//   <MachineGraph machine layout file? selection? onSelect? decorations? editing? />   read-only without `editing`
//   <MachineTable machine file? selection? onSelect? decorations? changing? filter? /> read-only without `changing`
//
//   Both fill a flex parent. `selection` is `{ state: name }` or `{ transition: index }`. `decorations` marks states
//   and transitions as faulty or lit, and `decorationsOf(findings, { state, transitions })` makes them. Comments and a
//   comparison's colours come from the `Annotated` context of renderer/review, for targets in `file`. The first field
//   of each `transfer` tag is shown in place of the outputs in the graph, and has a column in the table. `layout` comes
//   from `arranged` in engine/draw/states (which also has `statesToSvg`); states that it lacks are put near a neighbour.
//
// The editor, `<MachineEditor file />`, takes additions in two ways:
//
//   EXTENSIONS in extensions.ts     a banner above the views and a section of the inspector, for the machines that it
//                                   applies to. Each gets `PanelProps`: the machine, the selection, `select`, `change`
//   lightMachine(file, lighting)    lights a state and transitions, and brings the state into sight; nothing puts it out
//   selectIn(file, selection)       selects, as a click would
export type { Extension, PanelProps } from './extensions.ts';
export { MachineGraph, type MachineGraphProps } from './MachineGraph.tsx';
export { MachineTable, type MachineTableProps } from './MachineTable.tsx';
export { decorationsOf } from './selection.ts';
export { lightMachine, selectIn } from './sessions.ts';
export type { Changing, Decoration, Decorations, Lighting, Selection } from './types.ts';
