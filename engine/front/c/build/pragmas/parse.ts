// Reads the text of one pragma. One that is malformed is an error; one that is understood but not followed, a warning.
import { type Diagnostic, fail, type Position, warning } from '../../../../base/diagnostics.ts';
import type { PartitionWish } from '../types.ts';
import { countOf } from './count.ts';
import type { ScannedPragma } from './scan.ts';

export type Wish =
  /** Without a factor, fully; a factor of 1 forbids it. */
  | { kind: 'unroll'; factor?: number }
  | { kind: 'pipeline'; interval: number | false }
  | { kind: 'inline'; wanted: boolean }
  | { kind: 'partition'; variable: string; partition: PartitionWish['partition']; dimension?: number }
  | { kind: 'depth'; port: string; depth: number };

const LARGEST_COUNT = 2 ** 30;

const FORMS = new Map([
  ['unroll', { usage: '[factor=N | off]', read: unroll, ignored: ['skip_exit_check', 'region'] }],
  ['pipeline', { usage: '[II=N | off]', read: pipeline, ignored: ['rewind', 'enable_flush', 'style'] }],
  ['inline', { usage: '[off]', read: inline, ignored: ['recursive', 'region'] }],
  ['array_partition', { usage: 'variable=NAME [complete | cyclic factor=N | block factor=N]', read: partition }],
  ['interface', { usage: 'port=NAME depth=N', read: depth }],
]);

/** Nothing for a pragma that clang follows itself, or that is meant for another tool. */
export function parsePragma(pragma: ScannedPragma, position: Position, warnings: Diagnostic[]): Wish | undefined {
  const { text, macros } = pragma;
  if (/^(unroll|nounroll|GCC (no)?unroll|clang loop)\b/.test(text)) return undefined;
  if (/^clang\s+loop\b/i.test(text)) warnings.push(warning(position, "write '#pragma clang loop' in lower case"));
  const [, negation, factor] = /^(?:gcc\s+)?(no)?unroll\b\s*(.*)/i.exec(text) ?? [];
  if (factor !== undefined) {
    const words = negation ? `off ${factor}` : factor && `factor=${factor}`;
    return unroll(new Options(words, macros, position, 'unroll [N]'));
  }
  const [, written, rest] = /^hls\b\s*(\w*)(.*)/i.exec(text) ?? [];
  if (written === undefined) return undefined;
  const command = written.toLowerCase();
  const form = FORMS.get(command);
  if (!form) {
    const known = [...FORMS.keys()].join(', ');
    warnings.push(warning(position, `'${`#pragma HLS ${written}`.trim()}' is ignored; Kumiko knows ${known}`));
    return undefined;
  }
  const options = new Options(rest, macros, position, `HLS ${command} ${form.usage}`);
  const wish = form.read(options);
  const left = [...options.left.keys()];
  const unknown = left.find((name) => command !== 'interface' && !form.ignored?.includes(name));
  if (unknown) options.refuse(`'${unknown}' has no meaning here`);
  if (!wish) warnings.push(warning(position, "this pragma is ignored; of an interface, only 'depth' can be chosen"));
  else if (left.length > 0) warnings.push(warning(position, `this part of the pragma is ignored: ${left.join(', ')}`));
  return wish;
}

function unroll(options: Options): Wish {
  return { kind: 'unroll', factor: options.flag('off') ? 1 : options.count('factor') };
}

function pipeline(options: Options): Wish {
  return { kind: 'pipeline', interval: !options.flag('off') && (options.count('ii') ?? 1) };
}

function inline(options: Options): Wish {
  return { kind: 'inline', wanted: !options.flag('off') };
}

function partition(options: Options): Wish {
  const variable = options.take('variable') || options.refuse('the array is not named');
  const kinds = ['complete', 'cyclic', 'block'];
  const kind = options.take('type')?.toLowerCase() ?? kinds.find((each) => options.flag(each)) ?? 'complete';
  const dimension = options.count('dim', 0);
  if (kind === 'complete') return { kind: 'partition', variable, partition: { kind }, dimension };
  if (kind !== 'cyclic' && kind !== 'block') return options.refuse(`'${kind}' is no type of partition`);
  const factor = options.count('factor') ?? options.refuse(`a ${kind} partition needs a factor`);
  return { kind: 'partition', variable, partition: { kind, factor }, dimension };
}

function depth(options: Options): Wish | undefined {
  const words = options.count('depth');
  if (words === undefined) return undefined;
  return { kind: 'depth', port: options.take('port') || options.refuse('the port is not named'), depth: words };
}

/** The words after a pragma's command. Each is taken once, so what is left was not understood. */
class Options {
  /** Values by name in lower case; absent for a word alone. */
  readonly left = new Map<string, string | undefined>();
  private readonly macros: Map<string, string>;
  private readonly position: Position;
  private readonly usage: string;

  constructor(text: string, macros: Map<string, string>, position: Position, usage: string) {
    this.macros = macros;
    this.position = position;
    this.usage = usage;
    // Spaces part options, except round an operator.
    const joined = text.replace(/\s+/g, ' ').replace(/ ?([-=+*/%<>]) ?|(\() | (\))/g, '$1$2$3');
    for (const word of joined.match(/[^ ,]+/g) ?? []) {
      const [, name, value] = /^(.[^=]*)(?:=(.*))?/.exec(word) ?? [];
      if (this.left.has(name.toLowerCase())) this.refuse(`'${name}' is given twice`);
      this.left.set(name.toLowerCase(), value);
    }
  }

  refuse(fault: string): never {
    return fail(this.position, `${fault}; write '#pragma ${this.usage}'`);
  }

  /** The empty string for a word alone. */
  take(name: string): string | undefined {
    const value = this.left.get(name) ?? '';
    return this.left.delete(name) ? value : undefined;
  }

  flag(name: string): boolean {
    const value = this.take(name)?.toLowerCase() ?? 'false';
    if (!['', 'true', 'false'].includes(value)) this.refuse(`'${name}' takes no value`);
    return value !== 'false';
  }

  count(name: string, least = 1): number | undefined {
    const text = this.take(name);
    if (text === undefined) return undefined;
    const count = countOf(text, this.macros);
    if (count !== undefined && count >= least && count <= LARGEST_COUNT) return count;
    return this.refuse(`'${name}' must be a number from ${least} up, or a macro for one, and '${text}' is not`);
  }
}
