// The tests run a bundle of their own, outside the checkout, so that it is never older than the packages' builds.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "shadowfield-bundle-"));
  // One test runs it as another user.
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  execFileSync(process.execPath, ["scripts/bundle.js", join(folder, "bundle")], {
    cwd: new URL("..", import.meta.url),
  });
  provide("bin", join(folder, "bundle", "main.js"));
  return () => rmSync(folder, { recursive: true });
}
