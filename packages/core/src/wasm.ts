/**
 * Compiles an embedded kernel when it is first asked for. The answer is `null` where WebAssembly is missing, lacks
 * SIMD, or is forbidden by a content security policy.
 */
export function lazyWasm(base64: string): () => WebAssembly.Module | null {
  let compiled: WebAssembly.Module | null | undefined;
  return () => {
    if (compiled !== undefined) return compiled;
    try {
      compiled = new WebAssembly.Module(
        Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
      );
    } catch {
      compiled = null;
    }
    return compiled;
  };
}

/** A kernel's functions, and views of its memory that are valid until the next request. */
export interface SharedKernel<Functions> {
  readonly functions: Functions;
  readonly doubles: Float64Array;
  readonly floats: Float32Array;
  readonly words: Int32Array;
}

/** One instance of a kernel for all callers, grown to the bytes asked for. It is `null` where {@link lazyWasm} is. */
export function sharedKernel<Functions>(base64: string): (bytes: number) => SharedKernel<Functions> | null {
  const compiled = lazyWasm(base64);
  let exported: WebAssembly.Exports | undefined;
  let kernel: SharedKernel<Functions> | undefined;
  return (bytes) => {
    if (kernel && kernel.doubles.byteLength >= bytes) return kernel;
    const module = compiled();
    if (!module) return null;
    exported ??= new WebAssembly.Instance(module).exports;
    const memory = exported.memory as WebAssembly.Memory;
    memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / 65_536)));
    const { buffer } = memory;
    const views = {
      doubles: new Float64Array(buffer),
      floats: new Float32Array(buffer),
      words: new Int32Array(buffer),
    };
    return (kernel = { functions: exported as Functions, ...views });
  };
}
