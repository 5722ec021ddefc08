// Takes clang's unoptimized LLVM text for one file, and gives it back without debug information and with calls to the
// hooks. They bound its running time, and find what clang's own checks do not: a pointer that leaves its object, a
// variable read before it has a value, and a quotient that overflows. It works on lines, not on Kumiko's reading of them.
import { allOnes } from '../../../base/bits.ts';
import { ABORTING, EXITING, GAP, GLOBALS, HOOKS, PRINTING, STUB } from './hooks.ts';

/** Gives the number by which the host knows a check. `debug` is the metadata node of its place. */
export type AddSite = (debug: number | undefined, message: string) => number;

const NAME = String.raw`(?:[-\w$.]+|"[^"]*")`;
const LOCALS = new RegExp(`%${NAME}`, 'g');
const ALLOCA = new RegExp(String.raw`^  (%${NAME}) = alloca (.+?)(?:, (i\d+ \S+))?(, align \d+)$`);
const SCALAR = /^(i\d+|ptr|float|double)$/;
const LOAD = new RegExp(String.raw`^  %${NAME} = load (?:volatile )?(.+), ptr (%${NAME}), align \d+$`);
const STORE = new RegExp(String.raw`^  store (?:volatile )?(.+), ptr (%${NAME}), align \d+$`);
const ADDRESS = new RegExp(`^  (%${NAME}) = getelementptr .*?, ptr ([%@]${NAME}), `);
const BULK = /^ {2}call void @llvm\.mem(?:cpy|move|set)\.\S+\((.*), i32 (\S+), i1 \w+\)/;
const DIVISION = /= s(?:div|rem) i(\d+) (\S+), (\S+)$/;
const ROUNDING = '(?:llvm\\.)?(?:sqrt|floor|ceil|trunc|round|rint|nearbyint|fmin|fmax|minnum|maxnum)(?:f|\\.f\\d+)?';
const ARITHMETIC = new RegExp(
  String.raw`^  (%${NAME})( = (?:f(?:add|sub|mul|div) |fp(?:ext|trunc) .* to |call (?=.*@${ROUNDING}\())(?:\w+ )*?(float|double)\b.*)$`,
);
const BY_VALUE = new RegExp(String.raw`byval\((.+?)\)[^%]*(%${NAME})`, 'g');
const DECLARED = new RegExp(String.raw`^ +#dbg_declare\(ptr (%${NAME}),`);
const GLOBAL = new RegExp(
  String.raw`^(@${NAME})( = (?:\w+ )*?(global|constant) )(.*?)((?:, (?:align \d+|section "[^"]*"|comdat))*)$`,
);
const ATTACHMENTS = /(?:,? ![\w.]+ !\d+)+(?=(?: \{)?$)/;

/** Passes a number on, and gives a NaN the bits that the host chooses. */
const settling = (type: string, width: number, quiet: bigint): string => `
define internal ${type} @kumiko.settle.${type}(${type} %value) {
  %bad = fcmp uno ${type} %value, %value
  br i1 %bad, label %nan, label %number
nan:
  %byte = call i8 @${HOOKS.nan}()
  %wide = zext i8 %byte to i${width}
  %spread = mul i${width} %wide, ${allOnes(width) / 255n}
  %bits = or i${width} %spread, ${quiet}
  %chosen = bitcast i${width} %bits to ${type}
  ret ${type} %chosen
number:
  ret ${type} %value
}`;

const PRELUDE = `
declare void @${HOOKS.fuel}()
declare void @${HOOKS.object}(ptr, i32)
declare void @${HOOKS.local}(ptr, i32)
declare void @${HOOKS.access}(ptr, i32, ptr, i32)
declare void @${HOOKS.lapse}(i32)
declare i8 @${HOOKS.nan}()
${settling('float', 32, 0x7fcn << 20n)}
${settling('double', 64, 0x7ff8n << 48n)}
define internal void @kumiko.forbid(i1 zeroext %bad, i32 %site) {
  br i1 %bad, label %report, label %end
report:
  call void @${HOOKS.lapse}(i32 %site)
  br label %end
end:
  ret void
}`;

const sizeOf = (type: string): string => `ptrtoint (ptr getelementptr (${type}, ptr null, i32 1) to i32)`;
const padded = (type: string): string => `{ ${type}, [${GAP} x i8] }`;
const bare = (line: string): string => line.replace(ATTACHMENTS, '');

/** The type with which a typed value opens. */
function typeOf(value: string): string {
  let depth = 0;
  for (let at = 0; at < value.length; at++) {
    if ('[{<'.includes(value[at])) depth++;
    else if (']}>'.includes(value[at])) depth--;
    else if (value[at] === ' ' && depth === 0) return value.slice(0, at);
  }
  return value;
}

/** `defined` has the functions of all the user's files. `hasStatics` is false if no call can leave a trace. */
export function instrument(
  llvm: string,
  file: number,
  defined: Set<string>,
  addSite: AddSite,
): { text: string; hasStatics: boolean } {
  const stubbed = [...PRINTING, ...EXITING, ...ABORTING].filter((name) => !defined.has(name));
  const stubs = new RegExp(String.raw`@(${stubbed.join('|')})(?![-\w$.])`, 'g');
  const pieces: string[] = [];
  const announcements: string[] = [];
  let hasStatics = false;
  let routine: string[] | undefined;
  for (const original of llvm.split('\n')) {
    const line = original.includes(' c"') ? original : original.replace(stubs, `@${STUB}${file}.$1`);
    if (line.startsWith('define ')) routine = [];
    routine?.push(line);
    if (routine && line === '}') {
      pieces.push(new Routine(routine, addSite).text());
      routine = undefined;
    } else if (!routine && !line.startsWith('!')) {
      const [, name, head, kind, value, tail] = GLOBAL.exec(bare(line)) ?? [];
      // Those without a name, and the names of files, are the data of clang's checks.
      if (!name || head.includes(' extern') || /^@(\d+$|\.src|llvm\.)/.test(name)) pieces.push(bare(line));
      else {
        const type = typeOf(value);
        hasStatics ||= kind === 'global';
        pieces.push(`${name}${head}${padded(type)} { ${value}, [${GAP} x i8] zeroinitializer }${tail}`);
        announcements.push(`  call void @${HOOKS.object}(ptr ${name}, i32 ${sizeOf(type)})`);
      }
    }
  }
  const announce = [`define void @${GLOBALS}${file}() {`, ...announcements, '  ret void', '}'];
  return { text: [...pieces, PRELUDE, ...announce].join('\n'), hasStatics };
}

class Routine {
  private readonly lines: string[];
  private readonly addSite: AddSite;
  private readonly locals = new Set<string>();
  /** For each computed address, the pointer that it started from. */
  private readonly bases = new Map<string, string>();
  /** For each variable that is only ever loaded and stored, the flag that is 1 until it is stored. */
  private readonly flags = new Map<string, string>();
  private names = 0;

  constructor(lines: string[], addSite: AddSite) {
    this.lines = lines;
    this.addSite = addSite;
    for (const line of lines) {
      const [, variable] = DECLARED.exec(line) ?? [];
      if (variable) this.flags.set(variable, this.fresh());
    }
    for (const line of lines.map(bare)) {
      // A store to a bit-field loads its neighbours first, so a struct gets no flag.
      if (line.includes('#dbg_') || SCALAR.test(ALLOCA.exec(line)?.[2] ?? '')) continue;
      const others = (LOAD.exec(line) ?? STORE.exec(line))?.[1] ?? line;
      for (const name of others.match(LOCALS) ?? []) this.flags.delete(name);
    }
  }

  text(): string {
    const [head, ...body] = this.lines.filter((line) => !/^ +#dbg_/.test(line));
    const copies = [...head.matchAll(BY_VALUE)].map(
      ([, type, name]) => `call void @${HOOKS.object}(ptr ${name}, i32 ${sizeOf(type)})`,
    );
    const label = /^\S+:/.test(body[0]) ? body.splice(0, 1) : [];
    // Without a pass to inline it, the body of a plain `inline` function has to be linked.
    const opening = bare(head).replace(' available_externally ', ' weak ');
    return [opening, ...label, ...copies, ...body.flatMap((line) => this.checked(line))].join('\n');
  }

  private fresh(): string {
    return `%"kumiko ${this.names++}"`;
  }

  private checked(original: string): string[] {
    const line = bare(original);
    const site = (message: string): string => {
      const debug = /!dbg !(\d+)/.exec(original);
      return `i32 ${this.addSite(debug ? Number(debug[1]) : undefined, message)}`;
    };
    if (/^ {2}(br|ret|switch|indirectbr) /.test(line)) return [`call void @${HOOKS.fuel}()`, line];
    const [, address, base] = ADDRESS.exec(line) ?? [];
    if (address && !line.includes('ptr getelementptr')) this.bases.set(address, this.bases.get(base) ?? base);
    return (
      this.local(line) ?? this.arithmetic(line) ?? [...this.accesses(line, site), ...this.division(line, site), line]
    );
  }

  private local(line: string): string[] | undefined {
    const [, name, type, count, alignment] = ALLOCA.exec(line) ?? [];
    if (!name) return undefined;
    this.locals.add(name);
    const flag = this.flags.get(name);
    if (flag) return [line, `${flag} = alloca i1`, `store i1 true, ptr ${flag}`];
    const [size, room] = [this.fresh(), this.fresh()];
    const space = count
      ? [`${room} = add i32 ${size}, ${GAP}`, `${name} = alloca i8, i32 ${room}${alignment}`]
      : [`${name} = alloca ${padded(type)}${alignment}`];
    return [
      `${size} = mul ${count ?? 'i32 1'}, ${sizeOf(type)}`,
      ...space,
      `call void @${HOOKS.local}(ptr ${name}, i32 ${size})`,
    ];
  }

  private arithmetic(line: string): string[] | undefined {
    const [, name, operation, type] = ARITHMETIC.exec(line) ?? [];
    if (!name) return undefined;
    const raw = this.fresh();
    return [`${raw}${operation}`, `${name} = call ${type} @kumiko.settle.${type}(${type} ${raw})`];
  }

  private accesses(line: string, site: (message: string) => string): string[] {
    const check = (address: string, size: string, verb: string): string =>
      `call void @${HOOKS.access}(ptr ${address}, i32 ${size}, ptr ${this.bases.get(address) ?? address}, ${site(verb)})`;
    const [, pointers, length] = BULK.exec(line) ?? [];
    if (pointers) {
      const ends = pointers
        .split(/, (?=ptr align|i8 )/)
        .map((end) => new RegExp(` ([%@]${NAME})$`).exec(end.startsWith('ptr') ? end : '')?.[1]);
      return ends.flatMap((end, index) =>
        end ? [check(end, length, index === 0 ? 'this writes' : 'this reads')] : [],
      );
    }
    const load = LOAD.exec(line);
    const [, value, address] = load ?? STORE.exec(line) ?? [];
    if (!address) return [];
    if (!this.locals.has(address))
      return [check(address, storedSize(typeOf(value)), load ? 'this reads' : 'this writes')];
    const flag = this.flags.get(address);
    if (!flag) return [];
    if (!load) return [`store i1 false, ptr ${flag}`];
    const unset = this.fresh();
    const place = site('this reads a variable that has no value yet');
    return [`${unset} = load i1, ptr ${flag}`, `call void @kumiko.forbid(i1 zeroext ${unset}, ${place})`];
  }

  private division(line: string, site: (message: string) => string): string[] {
    const [, width, dividend, divisor] = DIVISION.exec(line) ?? [];
    if (!width) return [];
    const [least, negated, both] = [this.fresh(), this.fresh(), this.fresh()];
    return [
      `${least} = icmp eq i${width} ${dividend}, -${1n << BigInt(Number(width) - 1)}`,
      `${negated} = icmp eq i${width} ${divisor}, -1`,
      `${both} = and i1 ${least}, ${negated}`,
      `call void @kumiko.forbid(i1 zeroext ${both}, ${site('this divides the least value of its type by -1')})`,
    ];
  }
}

/** An integer of odd size, such as the three bytes of some bit-fields, touches fewer bytes than it is given. */
const storedSize = (type: string): string =>
  /^i\d+$/.test(type) ? `${Math.ceil(Number(type.slice(1)) / 8)}` : sizeOf(type);
