/**
 * Returns a function that makes an instance of an embedded kernel, which it compiles when first asked. The answer is
 * `null` where WebAssembly is missing, lacks SIMD, is forbidden by a content security policy, or cannot have its memory:
 * an instance reserves 10 GB of addresses, which a cluster's `ulimit -v` may not allow.
 */
export function lazyKernel(base64: string): () => WebAssembly.Exports | null {
  let compiled: WebAssembly.Module | null | undefined;
  return () => {
    if (compiled === null) return null;
    try {
      compiled ??= new WebAssembly.Module(
        Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
      );
      return new WebAssembly.Instance(compiled).exports;
    } catch {
      return (compiled = null);
    }
  };
}

/** A kernel's functions, and views of its memory that are valid until the next request. */
export interface SharedKernel<Functions> {
  readonly functions: Functions;
  readonly doubles: Float64Array;
  readonly floats: Float32Array;
  readonly words: Int32Array;
}

/** One instance of a kernel for all callers, grown to the bytes asked for. It is `null` where {@link lazyKernel} is. */
export function sharedKernel<Functions>(base64: string): (bytes: number) => SharedKernel<Functions> | null {
  const instantiate = lazyKernel(base64);
  let exported: WebAssembly.Exports | null = null;
  let kernel: SharedKernel<Functions> | undefined;
  return (bytes) => {
    if (kernel && kernel.doubles.byteLength >= bytes) return kernel;
    exported ??= instantiate();
    if (!exported) return null;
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
