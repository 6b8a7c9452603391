import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

const ELSEWHERE = /^([a-z][a-z\d+.-]*:|\/\/)/i;

/** The addresses in a page or style sheet. Only a plain link may lead off the site. */
function addressesIn(file: string, text: string): { address: string; mayLeave: boolean }[] {
  if (file.endsWith(".css"))
    return [...text.matchAll(/(?:url\(\s*["']?|@import\s*["'])([^"')]+)/g)].map(([, address]) => ({
      address,
      mayLeave: false,
    }));
  return [...text.matchAll(/<(\w+)\s(?:[^>]*?\s)?(?:href|src)="([^"]*)"/g)].map(([, tag, address]) => ({
    address,
    mayLeave: tag === "a",
  }));
}

/** Every link of a built site that leads nowhere, depends on the base path, or loads something from elsewhere. */
export function brokenLinks(folder: string): string[] {
  const files = new Set(
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => file.replaceAll("\\", "/")),
  );
  const texts = new Map(
    [...files]
      .filter((file) => /\.(html|css)$/.test(file))
      .map((file) => [file, readFileSync(join(folder, file), "utf8")]),
  );

  function faultOf(file: string, address: string, mayLeave: boolean): string | undefined {
    if (address.startsWith("data:")) return undefined;
    if (ELSEWHERE.test(address)) return mayLeave ? undefined : "is loaded from elsewhere";
    if (address.startsWith("/")) return "depends on the base path";
    const [path, anchor] = address
      .replace(/\?[^#]*/, "")
      .split("#")
      .map(decodeURIComponent);
    const target = path ? posix.join(posix.dirname(file), path) : file;
    if (!files.has(target)) return "does not exist";
    return anchor && texts.get(target)?.includes(` id="${anchor}"`) === false
      ? "has no such anchor"
      : undefined;
  }

  return [...texts].flatMap(([file, text]) =>
    addressesIn(file, text).flatMap(({ address, mayLeave }) => {
      const fault = faultOf(file, address, mayLeave);
      return fault ? `${file}: ${address} ${fault}.` : [];
    }),
  );
}
