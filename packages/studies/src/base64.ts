const CHUNK = 0x8000;

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHUNK)
    text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(text);
}

export function fromBase64(code: string): Uint8Array {
  const text = atob(code);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}
