// The parts that the palette offers.
import { startOf } from '../../engine/base/diagnostics.ts';
import type { Part, PartModule } from '../../engine/front/dp/model.ts';

export interface Template {
  /** A kind, or `part MODULE`. */
  id: string;
  title: string;
  /** For the palette, which is narrow. */
  caption: string;
  /** Its name is the one to begin from. */
  part: Part;
}

export const KIND_TITLES: Record<Part['kind'], string> = {
  in: 'Input',
  out: 'Output',
  const: 'Constant',
  field: 'Control field',
  status: 'Status',
  reg: 'Register',
  regfile: 'Register file',
  ram: 'RAM',
  mux: 'Multiplexer',
  bus: 'Bus',
  unit: 'Unit',
  part: 'Part',
};

export function templatesOf(modules: PartModule[], width: number): Template[] {
  const position = startOf('');
  const parts: Part[] = [
    { kind: 'in', name: 'in1', width, position },
    { kind: 'out', name: 'out1', width, position },
    { kind: 'reg', name: 'r1', width, clear: false, position },
    { kind: 'unit', name: 'alu1', width, operations: ['add'], position },
    { kind: 'mux', name: 'mux1', width, inputs: 2, position },
    { kind: 'bus', name: 'bus1', width, position },
    { kind: 'const', name: 'k1', width, value: 0n, position },
    { kind: 'field', name: 'field1', width, position },
    { kind: 'status', name: 'flag1', position },
    { kind: 'regfile', name: 'rf1', width, depth: 8, reads: 2, position },
    { kind: 'ram', name: 'ram1', width, depth: 256, position },
  ];
  return [
    ...parts.map((part) => ({ id: part.kind, title: KIND_TITLES[part.kind], caption: part.kind, part })),
    ...modules.map(
      (module): Template => ({
        id: `part ${module.name}`,
        title: `Module ${module.name}`,
        caption: module.name,
        part: { kind: 'part', name: `${module.name}_1`, module, position },
      }),
    ),
  ];
}

/** The commonest width among the parts, or that of a C `int`. */
export function usualWidth(parts: Part[]): number {
  const counts = new Map<number, number>();
  for (const part of parts) if ('width' in part) counts.set(part.width, (counts.get(part.width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 32;
}
