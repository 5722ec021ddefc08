// As much of the WebAssembly interface as is used here; the engine is compiled without the browser's declarations.

export type Imported = (...values: number[]) => unknown;

export interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  __stack_pointer: { value: number };
  __data_end: { value: number };
  [name: string]: unknown;
}

/** Opaque. */
export type CompiledModule = { readonly compiled: unique symbol };

export const wasm: {
  compile(bytes: Uint8Array): Promise<CompiledModule>;
  Module: { imports(module: CompiledModule): { module: string; name: string }[] };
  Instance: new (module: CompiledModule, imports: Record<string, Record<string, Imported>>) => { exports: Exports };
} = Reflect.get(globalThis as object, 'WebAssembly');

export const PAGE_BYTES = 65_536;
