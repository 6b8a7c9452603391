// Two optimisations of innermost loops that V8 leaves undone, on Binaryen's text of a module. Neither changes a result.
// Binaryen indents by depth, so an expression ends at the first closing bracket in its own column.
const FUNCTION = /^ \(func .*\n(?: {2}.*\n)* \)$/gm;
const INNERMOST_LOOP = /^( +)\(loop (\S+)\n((?:\1 +(?! |\(loop ).*\n)*)\1\)$/gm;
const POOLED_CONSTANT = /\(v128\.load offset=\d+ \(i32\.const 0\)\)/g;

/** A loop's constants may take this many of the vector registers, of which x64 has 16. */
const HELD_CONSTANTS = 10;
const PASSES = 4;

/** Puts the body, with its test, in place of the jump back. V8 checks the stack and shuffles registers at each jump. */
function unrolled(label, body, exit) {
  const jump = `(br ${label})`;
  if (!body.includes("v128") || body.includes("(call ") || body.split(jump).length !== 2) return body;
  let passes = body;
  for (let pass = 1; pass < PASSES; pass++)
    passes = body.replace(jump, () => `(block ${passes} (br ${exit}))`);
  return passes;
}

/** Loads each loop's pooled constants into locals before it, and unrolls it. */
export function tuneLoops(text) {
  return text.replace(FUNCTION, (source) => {
    let locals = "";
    const tuned = source.replace(INNERMOST_LOOP, (_loop, _indent, label, body, position) => {
      const loads = [...new Set(body.match(POOLED_CONSTANT))].slice(0, HELD_CONSTANTS).map((load, k) => {
        const name = `$held${position}_${k}`;
        locals += ` (local ${name} v128)`;
        body = body.replaceAll(load, `(local.get ${name})`);
        return `(local.set ${name} ${load})`;
      });
      const exit = `$exit${position}`;
      return `(block ${exit} ${loads.join(" ")} (loop ${label}\n${unrolled(label, body, exit)}))`;
    });
    return tuned.replace(/^.*(?:\n {2}\(local .*)*/, (head) => head + locals);
  });
}
