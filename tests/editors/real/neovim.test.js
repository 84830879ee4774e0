// Neovim's own language client, set up by the very lines that docs/editors.md prints.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { BIN, CHECKOUT, TRAP_IN_A_SUBROUTINE, scratchFolder } = require("./fixtures.js");

const PAGE = fs.readFileSync(path.join(CHECKOUT, "docs/editors.md"), "utf8");
const [, SET_UP] = PAGE.match(/```lua\n(.*?)```/s);

function seenIn(name, text, { setUp = SET_UP, line } = {}) {
  const home = scratchFolder({ ".config/nvim/init.lua": setUp, [name]: text });
  const env = { HOME: home, PATH: `${BIN}:${process.env.PATH}`, LINE: line };
  env.SCRIPT = path.join(__dirname, "neovim.lua");
  const words = ["--headless", "-n", "-c", "lua vim.schedule(loadfile(vim.env.SCRIPT))", name];
  const seen = JSON.parse(execFileSync("nvim", words, { cwd: home, env, stdio: "pipe", timeout: 120_000 }));
  assert.equal(seen.failure, undefined);
  return seen;
}

for (const [filetype, name, text, mistake] of [
  ["back", "a.back", "( Adds. )\nmain [ 1 + . ]\n", /^2:10 .*`\+` needs 2 values/],
  ["cachi", "a.cachi", ">note Adds. end\n1 dupp out\n", /^2:3 .*`dupp`/],
  ["caique", "a.caique", "# Copies.\n[A] dupp\n", /^2:5 .*`dupp`/],
  ["ivth", "a.ivth", "(* Adds. *)\n1 dupp\n", /^2:3 .*`dupp`/],
  ["lc3", "a.asm", "; Adds.\n.ORIG x3000\nADD R1, R1, #99\nHALT\n.END\n", /^3:13 .*99/],
  ["tachyon", "a.tachyon", "// Adds.\n1 + dstk\n", /^2:3 .*`\+` needs 2 values/],
]) {
  test(`Neovim colours ${name}, and marks its mistake`, () => {
    const seen = seenIn(name, text);
    assert.deepEqual([seen.filetype, seen.colours], [filetype, ["comment"]]);
    assert.match(seen.diagnostics[0], mistake);
  });
}

test("Neovim's own keys find out about a word", () => {
  const seen = seenIn("a.ivth", "(* Doubles. *)\n: double dup + ;\n3\ndouble +\n", { line: 4 });
  assert.match(seen.hints[0], /^\( \w+ -- \w+ \)$/);
  assert.match(seen.hover.join("\n"), /double \( \w+ -- \w+ \)/);
  assert.deepEqual([seen.definition, seen.references], [2, [2, 4]]);
  assert.match(seen.symbols.join(), /double/);
  assert.ok(seen.completions.includes("double"));
});

test("the line for the second edition works once it is no comment", () => {
  const setUp = SET_UP.replace("-- init_options", "init_options");
  assert.match(seenIn("a.asm", TRAP_IN_A_SUBROUTINE, { setUp }).diagnostics[0], /second edition/);
});
