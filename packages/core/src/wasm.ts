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
