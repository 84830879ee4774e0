// The packaged extension in real VS Code.
const path = require("node:path");
const { after, before, describe, test } = require("node:test");
const { BIN, TRAP_IN_A_SUBROUTINE, example } = require("./fixtures.js");
const { VSCode } = require("./vscode.js");

// Of the theme Dark Modern.
const [COMMENT, NUMBER, KEYWORD, BUILT_IN, WORD, VARIABLE] =
  "6a9955 b5cea8 c586c0 569cd6 dcdcaa 9cdcfe".split(" ");
const [CALLS, VARIABLES, NOTICES] = [".debug-call-stack", ".debug-variables", ".notifications-toasts"];
const [CODE, HOVER, PROBLEMS] = [".editor-instance .view-lines", ".monaco-hover", ".markers-panel"];

const FILES = {
  "short.back": "main [ 1 + . ]\n",
  "doubles.ivth": "(* Doubles *)\n: double dup + ;\n3 double .n\n4 double .n\n",
  "again.ivth": ": swap 1 ;\n",
  "pipeline.back": example("back", "pipeline.back"),
  "tree.cachi": example("cachi", "tree.cachi"),
  "church.caique": example("caique", "church.caique"),
  "gcd.tachyon": example("tachyon", "gcd.tachyon"),
  "recursion.asm": example("lc3", "recursion.asm"),
  "count.asm": [
    "; Counts.",
    "        .ORIG x3000",
    "        AND R1, R1, #0",
    "        ADD R1, R1, #1",
    "        ADD R1, R1, #2",
    "        LEA R0, TEXT",
    "        HALT",
    "        NOT R1, R1",
    'TEXT    .STRINGZ "done"',
    "        .END\n",
  ].join("\n"),
};

function inVSCode(title, files, onPath, tests) {
  describe(title, () => {
    const code = new VSCode();
    before(() => code.open(files, onPath));
    after(() => code.close());
    tests(code);
  });
}

inVSCode("VS Code with stackdbg on the PATH, and no launch.json", FILES, [BIN], (code) => {
  test("a mistake is underlined and listed, until it is mended", async () => {
    await code.edit("short.back");
    await code.page.waitForSelector(".squiggly-warning");
    await code.command("Problems: Focus on Problems View");
    await code.sees(PROBLEMS, /`\+` needs 2 values.*Ln 1, Col 10/);
    await code.photograph("diagnostic");
    await code.edit("short.back");
    for (let column = 1; column < 8; column++) await code.press("ArrowRight");
    await code.page.keyboard.type("2 ");
    await code.sees(PROBLEMS, /No problems/);
    await code.press("Control+J");
  });

  test("a word has its stack effect beside it, and a hover", async () => {
    await code.edit("doubles.ivth");
    await code.sees(CODE, /dup \+ ;.?\( \w+ -- \w+ \)/);
    await code.pointAt(".n");
    await code.sees(HOVER, /\.n \( \w+ -- \)/);
    await code.photograph("hover");
  });

  test("the server's colours join the grammar's", async () => {
    await code.edit("again.ivth");
    await code.seesColour("swap", WORD); // To the grammar, it is built in.
    await code.edit("recursion.asm");
    await code.seesColour(".ORIG", BUILT_IN);
    await code.sees(CODE, /reads R/);
    await code.photograph("colours-lc3");
  });

  test("F5 stops at a breakpoint, and Step Back goes back", async () => {
    await code.edit("doubles.ivth", 4);
    await code.press("F9");
    await code.debug();
    await code.seesArrowAt(2);
    await code.press("F5");
    await code.seesArrowAt(4);
    await code.sees(CALLS, /main doubles\.ivth 4:1/);
    await code.click('.debug-toolbar [aria-label^="Step Back"]');
    await code.seesArrowAt(3);
    await code.sees(VARIABLES, /stack\[0\] = 6/);
    await code.photograph("step-back");
    await code.stopDebugging();
  });

  test("an LC-3 program opens on its registers, and follows the console", async () => {
    await code.edit("count.asm");
    await code.page.waitForSelector(".squiggly-inline-unnecessary");
    await code.debug();
    await code.sees(VARIABLES, /^Registers R0 = x0000/);
    await code.typeInConsole("goto 2");
    await code.sees(".call-stack-state-message", /at step 2$/i);
    await code.typeInConsole("set PC = x3004");
    await code.seesArrowAt(7);
    await code.sees(VARIABLES, /R1 = x0001.*PC = x3004/);
    await code.photograph("lc3-debugging");
    await code.stopDebugging();
  });

  test("threads show only the latest stop", async () => {
    await code.edit("pipeline.back");
    await code.debug();
    await code.sees(CALLS, /at step 0/i);
    await code.typeInConsole("thread 1");
    await code.sees(CALLS, /squarer start, at step 0/i);
    await code.typeInConsole("goto 40");
    await code.sees(CALLS, /^(?!.*at step 0).*at step 40/i);
    await code.photograph("threads");
    await code.stopDebugging();
  });
});

const LAUNCH = {
  version: "0.2.0",
  configurations: [
    { type: "stackdbg", request: "launch", name: "Debug this file", program: "${file}", stopOnEntry: true },
  ],
};
const WITH_LAUNCH = {
  ...FILES,
  "trap.asm": TRAP_IN_A_SUBROUTINE,
  ".vscode/launch.json": JSON.stringify(LAUNCH),
  ".vscode/settings.json": JSON.stringify({ "stackdbg.lc3Edition": "2" }),
};

inVSCode("VS Code with no stackdbg on the PATH, and a launch.json", WITH_LAUNCH, [], (code) => {
  test("opening a program says that the command is missing", async () => {
    await code.edit("doubles.ivth");
    await code.sees(NOTICES, /Cannot check your code: the command "stackdbg" is not on VS Code's PATH/);
    await code.command("Notifications: Clear All Notifications");
  });

  for (const [name, colours] of Object.entries({
    "doubles.ivth": { "(* Doubles *)": COMMENT, 3: NUMBER, ".n": BUILT_IN, double: WORD },
    "pipeline.back": { do: KEYWORD, send: BUILT_IN },
    "tree.cachi": { loop: KEYWORD, out: BUILT_IN },
    "church.caique": { ":=": KEYWORD, zero: WORD },
    "gcd.tachyon": { while: KEYWORD, "'gcd": VARIABLE },
    "count.asm": { ADD: KEYWORD, R1: VARIABLE, x3000: NUMBER, HALT: BUILT_IN },
  })) {
    test(`${name} is coloured with no server`, async () => {
      await code.edit(name);
      for (const [word, colour] of Object.entries(colours)) await code.seesColour(word, colour);
      await code.photograph(`grammar-${path.extname(name).slice(1)}`);
    });
  }

  test("F5 says so too, and its button leads to the cure", async () => {
    await code.edit("count.asm");
    await code.press("F5");
    await code.sees(NOTICES, /Cannot start the debugger: .*PATH.*"stackdbg\.path"/);
    await code.sees(`${NOTICES} .monaco-button`, /^Open Setting$/);
    await code.photograph("missing-command");
    await code.click(`${NOTICES} .monaco-button`);
    await code.sees(".settings-editor", /1 Setting Found.*Path/);
    await code.click(".setting-item-text input");
    await code.press("Control+A");
    await code.page.keyboard.sendCharacter(path.join(BIN, "stackdbg"));
    await code.page.waitForSelector(".setting-item-contents.is-configured");
    await code.photograph("setting");
    await code.click('.modal-editor-part [aria-label^="Close"]');
    await code.edit("count.asm");
    await code.page.waitForSelector(".squiggly-inline-unnecessary");
    await code.debug();
    await code.seesArrowAt(3);
  });

  test("the edition is given to LC-3 programs, and to no others", async () => {
    await code.typeInConsole("step 4");
    await code.sees(VARIABLES, /NZP = P/);
    await code.typeInConsole("stepi");
    await code.sees(CALLS, /<os2\.asm>/);
    await code.stopDebugging();
    await code.edit("doubles.ivth");
    await code.press("F5");
    await code.seesArrowAt(2);
    await code.stopDebugging();
  });

  test("the language server is given the edition too", async () => {
    await code.edit("trap.asm");
    await code.command("Problems: Focus on Problems View");
    await code.sees(PROBLEMS, /second edition/);
  });
});
