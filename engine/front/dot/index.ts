// Reads a data-flow graph from a DOT file. It gives the nodes in the order in which they are first named, each with its
// label and with the nodes that it waits for. The graph has at least one node and no cycle.
import { fail, type Position, present, type SourceFile } from '../../base/diagnostics.ts';
import { DotSyntax, isWord, type Part, partsOf } from './syntax.ts';

export interface GraphNode {
  name: string;
  /** Absent if the file gives none; Graphviz then shows the name. */
  label?: string;
  /** Places in the list of nodes, each once. */
  predecessors: number[];
}

export interface DataFlowGraph {
  name?: string;
  nodes: GraphNode[];
  /** Where a node is first named. Slow: for messages only. */
  placeOf(node: number): Position;
}

const MAX_NESTING = 100;
const MAX_EDGES = 2_000_000;
const MAX_NAMED_IN_CYCLE = 12;

/** The graph or a subgraph. One that is opened again under its name goes on where it left off. */
interface Scope {
  parent?: Scope;
  depth: number;
  defaultLabel?: string;
  members: Set<number>;
  subgraphs: Map<string, Scope>;
}

interface ReadNode {
  name: string;
  label?: string;
  offset: number;
  /** For each predecessor, the offset of the arrow. */
  arrows: Map<number, number>;
}

export function readGraph(source: SourceFile): DataFlowGraph {
  const syntax = new DotSyntax(source);
  const header = child(syntax.root, 'Header');
  const kind = child(header, 'Graphtype');
  if (!kind.getChild('digraph'))
    fail(syntax.placeAt(kind.from), "this graph is undirected; write 'digraph', and '->' for its edges");
  const reader = new Reader(syntax);
  reader.readBody(child(syntax.root, 'Body'), newScope());
  const { nodes } = reader;
  if (nodes.length === 0) fail(syntax.placeAt(kind.from), 'the graph has no nodes, so there is nothing to schedule');
  refuseCycle(nodes, syntax);
  return {
    name: partsOf(header).some(isWord) ? syntax.wordOf(header) : undefined,
    nodes: nodes.map(({ name, label, arrows }) => ({
      name,
      label: label === '\\N' ? undefined : label,
      predecessors: [...arrows.keys()],
    })),
    placeOf: (node) => syntax.placeAt(nodes[node].offset),
  };
}

const child = (part: Part, name: string): Part => present(part.getChild(name) ?? undefined, name);

const newScope = (parent?: Scope): Scope => ({
  parent,
  depth: parent ? parent.depth + 1 : 0,
  members: new Set(),
  subgraphs: new Map(),
});

const defaultLabelOf = (scope?: Scope): string | undefined =>
  scope && (scope.defaultLabel ?? defaultLabelOf(scope.parent));

class Reader {
  readonly nodes: ReadNode[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly syntax: DotSyntax;
  private edges = 0;

  constructor(syntax: DotSyntax) {
    this.syntax = syntax;
  }

  readBody(body: Part, scope: Scope): void {
    for (const statement of partsOf(body)) {
      if (statement.name === 'SimpleStatement') this.readNodes(statement, scope);
      else if (statement.name === 'EdgeStatement') this.readEdges(statement, scope);
      else if (statement.name === 'AttributeStatement' && statement.getChild('node'))
        scope.defaultLabel = this.labelIn(statement) ?? scope.defaultLabel;
    }
  }

  private readNodes(statement: Part, scope: Scope): void {
    const [subject] = partsOf(statement);
    const named = this.nodesOf(subject, scope);
    const label = subject.name === 'Subgraph' ? undefined : this.labelIn(statement);
    if (label !== undefined) for (const node of named) this.nodes[node].label = label;
  }

  private readEdges(statement: Part, scope: Scope): void {
    const parts = partsOf(statement).filter((part) => part.name !== 'Attributes');
    let sources = this.nodesOf(parts[0], scope);
    for (let at = 1; at < parts.length; at += 2) {
      const arrow = parts[at];
      if (arrow.getChild('--')) fail(this.syntax.placeAt(arrow.from), "this edge has no direction; write '->'");
      const sinks = this.nodesOf(parts[at + 1], scope);
      this.edges += sources.length * sinks.length;
      if (this.edges > MAX_EDGES) fail(this.syntax.placeAt(arrow.from), `the graph has more than ${MAX_EDGES} edges`);
      for (const sink of sinks) for (const source of sources) this.nodes[sink].arrows.set(source, arrow.from);
      sources = sinks;
    }
  }

  private nodesOf(part: Part, scope: Scope): number[] {
    if (part.name === 'Subgraph') return [...this.readSubgraph(part, scope).members];
    return (part.name === 'NodeList' ? part.getChildren('Node') : [part]).map((node) => this.mention(node, scope));
  }

  private readSubgraph(part: Part, parent: Scope): Scope {
    if (parent.depth >= MAX_NESTING)
      fail(this.syntax.placeAt(part.from), `subgraphs are nested more than ${MAX_NESTING} deep`);
    const header = part.getChild('SubgraphHeader');
    const name = header && partsOf(header).some(isWord) ? this.syntax.wordOf(header) : undefined;
    const scope = (name !== undefined && parent.subgraphs.get(name)) || newScope(parent);
    if (name !== undefined) parent.subgraphs.set(name, scope);
    this.readBody(child(part, 'Body'), scope);
    return scope;
  }

  private mention(part: Part, scope: Scope): number {
    const name = this.syntax.wordOf(part);
    const node = this.numbers.get(name) ?? this.nodes.length;
    if (node === this.nodes.length) {
      this.numbers.set(name, node);
      this.nodes.push({ name, label: defaultLabelOf(scope), offset: part.from, arrows: new Map() });
    }
    for (let around = scope; around.parent; around = around.parent) around.members.add(node);
    return node;
  }

  private labelIn(statement: Part): string | undefined {
    const labels = statement
      .getChildren('Attributes')
      .flatMap((list) => list.getChildren('Attribute'))
      .filter((attribute) => this.syntax.wordOf(child(attribute, 'AttributeName')) === 'label');
    return labels.map((label) => this.syntax.wordOf(child(label, 'AttributeValue'))).at(-1);
  }
}

/** Walks back along the edges, depth first, until it meets its own path. */
function refuseCycle(nodes: ReadNode[], syntax: DotSyntax): void {
  const states: ('open' | 'done' | undefined)[] = nodes.map(() => undefined);
  const path: { node: number; arrows: Iterator<[number, number], undefined> }[] = [];
  const enter = (node: number): void => {
    states[node] = 'open';
    path.push({ node, arrows: nodes[node].arrows.entries() });
  };
  for (const root of nodes.keys()) {
    if (!states[root]) enter(root);
    while (path.length > 0) {
      const { node, arrows } = path[path.length - 1];
      const arrow = arrows.next().value;
      if (!arrow) {
        states[node] = 'done';
        path.pop();
      } else if (!states[arrow[0]]) enter(arrow[0]);
      else if (states[arrow[0]] === 'open') {
        const cycle = path.slice(path.findIndex((step) => step.node === arrow[0])).reverse();
        fail(syntax.placeAt(arrow[1]), cycleText(cycle.map((step) => nodes[step.node].name)));
      }
    }
  }
}

function cycleText(names: string[]): string {
  const more = names.length - MAX_NAMED_IN_CYCLE;
  const shown = more > 1 ? [...names.slice(0, MAX_NAMED_IN_CYCLE), `(${more} more)`] : names;
  return `the graph has a cycle: ${[...shown, names[0]].join(' -> ')}; leave out the edge that carries a value to the next iteration`;
}
