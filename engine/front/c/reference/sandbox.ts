// One instance of the compiled C. All that it can reach outside its own memory is the hooks, the handlers of clang's
// checks and stubs that do nothing or stop it, and each call ends when its fuel does.
import type { Position } from '../../../base/diagnostics.ts';
import type { Lapse } from '../../../ir/oracle.ts';
import { STACK_BYTES } from './assemble.ts';
import { ABORTING, ENTRY, EXITING, GAP, GLOBALS, HOOKS, STUB } from './hooks.ts';
import { type CompiledModule, type Exports, type Imported, PAGE_BYTES, wasm } from './webassembly.ts';

export interface Executable {
  module: CompiledModule;
  files: number;
  /** The bytes of each of the entry's slots. */
  slotSizes: number[];
  /** The top's. */
  position: Position;
  siteAt(site: number): Lapse;
  /** For a place as clang gives it. */
  positionAt(path: string, line: number, column: number): Position;
}

export interface Execution {
  /** The slots afterwards. Absent if it did not come to its end. */
  slots?: Uint8Array[];
  lapse?: Lapse;
  failure?: string;
}

const HANDLER = '__ubsan_handle_';
const CHECKS: Record<string, string> = {
  shift_out_of_bounds: 'the count of this shift is negative, or not less than the width',
  divrem_overflow: 'this divides by zero',
  out_of_bounds: 'this index is outside its array',
  float_cast_overflow: 'this value does not fit the integer type that it is converted to',
  load_invalid_value: 'this bool is neither 0 nor 1',
  builtin_unreachable: 'this place was said to be unreachable',
  invalid_builtin: 'this built-in function is given zero',
  vla_bound_not_positive: 'the length of this array is not positive',
};
/** An address below this comes from a null pointer. */
const NULL_PAGE = 4096;
/** What a unit of fuel fills or copies. */
const BYTES_PER_FUEL = 64;

/** Ends a call from within. Without a failure, it is the program's own `exit`. */
class Halt extends Error {
  readonly failure?: string;

  constructor(failure?: string) {
    super(failure);
    this.failure = failure;
  }
}

/** With this junk, arithmetic gives the default NaN, as the hardware does. */
export const USUAL_JUNK = 0xa5;

export class Sandbox {
  private readonly executable: Executable;
  /** What each byte of a local holds before it is written. It also chooses the bits of a NaN. */
  private readonly junk: number;
  private readonly exports: Exports;
  private readonly bytes: Uint8Array;
  /** For each byte, the address of the object that it belongs to, or zero. */
  private readonly owners: Int32Array;
  private readonly slots: number[] = [];
  private statics: Uint8Array = new Uint8Array();
  private fuel = Number.POSITIVE_INFINITY;
  private lapse?: Lapse;

  constructor(executable: Executable, junk: number) {
    this.executable = executable;
    this.junk = junk;
    const imports: Record<string, Record<string, Imported>> = {};
    for (const { module, name } of wasm.Module.imports(executable.module))
      imports[module] = { ...imports[module], [name]: this.imported(name) };
    this.exports = new wasm.Instance(executable.module, imports).exports;
    const { memory } = this.exports;
    const start = memory.buffer.byteLength;
    let end = start;
    for (const size of executable.slotSizes) {
      this.slots.push(end + GAP);
      end += (Math.ceil(size / GAP) + 2) * GAP;
    }
    memory.grow(Math.ceil((end - start) / PAGE_BYTES));
    this.bytes = new Uint8Array(memory.buffer);
    this.owners = new Int32Array(this.bytes.length);
    for (const [index, address] of this.slots.entries()) this.claim(address, executable.slotSizes[index]);
    for (let file = 0; file < executable.files; file++) this.invoke(`${GLOBALS}${file}`, []);
  }

  call(given: Uint8Array[], fuel: number): Execution {
    const { bytes, exports, slots } = this;
    this.statics = bytes.slice(STACK_BYTES, exports.__data_end.value);
    this.fuel = fuel;
    this.lapse = undefined;
    exports.__stack_pointer.value = STACK_BYTES;
    for (const [index, address] of slots.entries()) bytes.set(given[index], address);
    try {
      this.invoke(ENTRY, slots);
    } catch (thrown) {
      const failure = failureOf(thrown);
      if (failure !== undefined) return { lapse: this.lapse, failure };
    }
    return {
      lapse: this.lapse,
      slots: slots.map((address, index) => bytes.slice(address, address + given[index].length)),
    };
  }

  /** Puts the statics back as they were before the last call. */
  undo(): void {
    this.bytes.set(this.statics, STACK_BYTES);
  }

  private invoke(name: string, values: number[]): void {
    (this.exports[name] as Imported)(...values);
  }

  private imported(name: string): Imported {
    switch (name) {
      case HOOKS.fuel:
        return () => this.burn(1);
      case HOOKS.object:
        return (address, size) => this.claim(address, size);
      case HOOKS.local:
        return (address, size) => this.addLocal(address, size);
      case HOOKS.access:
        return (address, size, base, site) => this.access(address, size, base, site);
      case HOOKS.nan:
        return () => this.junk ^ USUAL_JUNK;
      case HOOKS.lapse:
        return (site) => {
          this.lapse ??= this.executable.siteAt(site);
        };
    }
    if (name.startsWith(HANDLER)) return (data) => this.report(data, CHECKS[name.slice(HANDLER.length)] ?? name);
    if (name.startsWith(STUB)) return this.stub(name.slice(name.lastIndexOf('.') + 1));
    return () => {
      throw new Halt(`it calls ${name}, which has no body here`);
    };
  }

  private stub(routine: string): Imported {
    return (status) => {
      if (ABORTING.includes(routine)) {
        this.lapse ??= { position: this.executable.position, message: 'an assertion fails, or abort is called' };
        throw new Halt('it aborts');
      }
      if (!EXITING.includes(routine)) return 0;
      new DataView(this.bytes.buffer).setBigInt64(this.slots[0], BigInt(status), true);
      throw new Halt();
    };
  }

  private burn(amount: number): void {
    this.fuel -= amount;
    if (this.fuel < 0) throw new Halt('it takes too long without optimization');
  }

  private claim(address: number, size: number): void {
    this.owners.fill(address, address, address + size);
  }

  private addLocal(address: number, size: number): void {
    if (address <= 0 || size < 0) throw new Halt('it runs out of stack');
    this.burn(1 + Math.floor(size / BYTES_PER_FUEL));
    this.bytes.fill(this.junk, address, address + size);
    this.claim(address, size);
    this.owners.fill(0, address + size, address + size + GAP);
  }

  private access(address: number, size: number, base: number, site: number): void {
    const { owners } = this;
    if (size > BYTES_PER_FUEL) this.burn(Math.floor(size / BYTES_PER_FUEL));
    const owner = owners[address];
    // A pointer may stand just past its object, and a copy of an argument has no gap after it.
    const isOwn = owner === owners[base] || owner === owners[base - 1] || !(owners[base] || owners[base - 1]);
    if (size === 0 || this.lapse || (owner && isOwn && size > 0 && owners[address + size - 1] === owner)) return;
    const { position, message } = this.executable.siteAt(site);
    const where =
      base >>> 0 < NULL_PAGE ? 'through a null pointer' : 'outside the array or object that its pointer is into';
    this.lapse = { position, message: `${message} ${where}` };
  }

  /** The data of each of clang's checks opens with a file's name, a line and a column. */
  private report(data: number, message: string): void {
    if (this.lapse) return;
    const [path, line, column] = new Uint32Array(this.bytes.slice(data, data + 12).buffer);
    const file = new TextDecoder().decode(this.bytes.subarray(path, this.bytes.indexOf(0, path)));
    this.lapse = {
      position: line > 0 ? this.executable.positionAt(file, line, column) : this.executable.position,
      message,
    };
  }
}

function failureOf(thrown: unknown): string | undefined {
  if (thrown instanceof Halt) return thrown.failure;
  if (thrown instanceof RangeError) return 'its calls nest too deeply';
  if (thrown instanceof Error && thrown.name === 'RuntimeError') return `it traps (${thrown.message})`;
  throw thrown;
}
