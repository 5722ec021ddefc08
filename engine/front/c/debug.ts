// Reads names, types and places out of a module's debug information.
import { type Position, present } from '../../base/diagnostics.ts';
import type { MetadataNode } from './llvm/syntax.ts';
import { arrayOf, POINTER_SHAPE, type Shape } from './shape.ts';
import type { SourceTree } from './source-tree.ts';

type Reference = string | number | undefined;

export interface Declaration {
  /** Absent for a string literal or an unnamed parameter. */
  name?: string;
  shape: Shape;
  position: Position;
  /** For a parameter, its place in the list, from 1. */
  parameter?: number;
}

export interface Frame {
  /** Absent if the optimizer merged steps of several lines. */
  position?: Position;
  subprogram: number;
}

export interface LoopRecord {
  /** The nodes of the loop's first and last places. */
  start?: number;
  end?: number;
  /** Values as LLVM writes them, such as `i32 2`. */
  properties: Map<string, string>;
}

export class DebugInfo {
  private readonly nodes: Map<number, MetadataNode>;
  private readonly tree: SourceTree;
  private readonly shapes = new Map<Reference, Shape>();
  private readonly positions = new Map<Reference, Position>();

  constructor(nodes: Map<number, MetadataNode>, tree: SourceTree) {
    this.nodes = nodes;
    this.tree = tree;
  }

  /** An instruction's place, unless clang gave it none. */
  location(reference: number | undefined): Position | undefined {
    if (reference === undefined) return undefined;
    const { line, column, scope } = this.node(reference).fields;
    if (!Number(line)) return undefined;
    const position =
      this.positions.get(reference) ?? this.tree.position(this.fileOf(scope), Number(line), Number(column ?? 1));
    this.positions.set(reference, position);
    return position;
  }

  /** Where an instruction is in its own function, then in each one that this was inlined into. */
  frames(reference: number | undefined): Frame[] {
    const frames: Frame[] = [];
    for (let at: Reference = reference; typeof at === 'number'; at = this.node(at).fields.inlinedAt) {
      let { scope } = this.node(at).fields;
      while (this.node(scope).kind !== 'DISubprogram') scope = this.node(scope).fields.scope;
      frames.push({ position: this.location(at), subprogram: Number(scope) });
    }
    return frames;
  }

  /** What an `llvm.loop` node says. */
  loop(reference: number): LoopRecord {
    const items = this.node(reference).items.filter((item) => typeof item === 'number');
    const [start, end] = items.filter((item) => this.node(item).kind === 'DILocation');
    const lists = items.map((item) => this.node(item).items).filter(([name]) => typeof name === 'string');
    return { start, end, properties: new Map(lists.map(([name, value]) => [String(name), String(value ?? '')])) };
  }

  /** The name and place of a function or a variable. */
  named(reference: number): { name?: string; position: Position } {
    const { fields } = this.node(reference);
    const name = fields.name === undefined ? undefined : String(fields.name);
    return { name, position: this.tree.positionOfName(this.fileOf(reference), Number(fields.line ?? 1), name) };
  }

  local({ variable, debug }: { variable: number; debug: number }): Declaration {
    const { type, arg } = this.node(variable).fields;
    const { name, position } = this.named(variable);
    const parameter = arg === undefined ? undefined : Number(arg);
    return { name, shape: this.shape(type), position: this.location(debug) ?? position, parameter };
  }

  global(reference: number): Declaration {
    const variable = Number(this.node(reference).fields.var);
    return { ...this.named(variable), shape: this.shape(this.node(variable).fields.type) };
  }

  /** What a function returns; nothing for void. */
  result(subprogram: number): Shape | undefined {
    const [result] = this.node(this.node(this.node(subprogram).fields.type).fields.types).items;
    return typeof result === 'number' ? this.shape(result) : undefined;
  }

  private node(reference: Reference): MetadataNode {
    return present(this.nodes.get(Number(reference)), `metadata node ${reference}`);
  }

  /** A variable that clang made up has only a scope. */
  private fileOf(reference: Reference): string {
    const { file, scope } = this.node(reference).fields;
    return file === undefined ? this.fileOf(scope) : String(this.node(file).fields.filename);
  }

  private elements(node: MetadataNode): MetadataNode[] {
    const { elements } = node.fields;
    return elements === undefined ? [] : this.node(elements).items.map((item) => this.node(item));
  }

  shape(reference: Reference): Shape {
    const shape = this.shapes.get(reference) ?? this.readShape(this.node(reference));
    this.shapes.set(reference, shape);
    return shape;
  }

  private readShape(node: MetadataNode): Shape {
    const { tag, baseType, encoding, dataSize } = node.fields;
    const size = Number(node.fields.size ?? 0) / 8;
    if (node.kind === 'DIBasicType') {
      if (/float|complex|lo_user/.test(String(encoding))) return { kind: 'float', size };
      const width = encoding === 'DW_ATE_boolean' ? 1 : Number(dataSize ?? size * 8);
      return { kind: 'integer', size, width, signed: String(encoding).startsWith('DW_ATE_signed') };
    }
    switch (tag) {
      case 'DW_TAG_pointer_type':
        return POINTER_SHAPE;
      case 'DW_TAG_array_type':
        // A count that is a reference belongs to an array of variable length, which is refused where it is made.
        return this.elements(node).reduceRight(
          (element, { fields: { count } }) => arrayOf(element, typeof count === 'string' ? Math.max(0, +count) : 0),
          this.shape(baseType),
        );
      case 'DW_TAG_structure_type':
        return this.structShape(node, size);
      case 'DW_TAG_union_type':
        return { kind: 'overlaid', size };
      default:
        return this.shape(baseType);
    }
  }

  private structShape(node: MetadataNode, size: number): Shape {
    const members = this.elements(node).filter(({ fields }) => fields.tag === 'DW_TAG_member');
    if (members.some(({ fields }) => String(fields.flags).includes('DIFlagBitField')))
      return { kind: 'overlaid', size };
    const fields = members.map(({ fields: { name, offset, baseType } }) => ({
      name: String(name ?? ''),
      offset: Number(offset ?? 0) / 8,
      shape: this.shape(baseType),
    }));
    return { kind: 'struct', size, fields };
  }
}
