export { runElk } from './elk.ts';
export { PartIcon } from './PartIcon.tsx';
export { Schematic } from './Schematic.tsx';
export type { Fault, Items, MenuRequest, SchematicHandle, SchematicProps, Selection } from './types.ts';
export { PART_DRAG_TYPE } from './types.ts';
