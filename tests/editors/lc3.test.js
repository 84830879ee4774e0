const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Editor } = require("./editor.js");

const NEXT_LETTER = [
  ".ORIG x3000",
  "GETC",
  "ADD R1, R0, #1",
  "ST R1, LETTER",
  "LD R0, LETTER",
  "OUT",
  "HALT",
  "LETTER .FILL x1234",
  ".END",
];

test("LC-3: registers, memory and disassembly, in both directions", async (t) => {
  const editor = await Editor.open(t, "next.asm", NEXT_LETTER);
  await editor.load({ input: "A", stopOnEntry: true });
  assert.equal(await editor.move("configurationDone"), "entry 2:1");
  const [{ instructionPointerReference: origin }] = await editor.frames();
  const register = async (name) => (await editor.values("Registers")).get(name);
  // Offsets count bytes, and LETTER is six words on.
  const letter = { memoryReference: origin, offset: 12 };
  const readLetter = async () => {
    const { data } = await editor.ask("readMemory", { ...letter, count: 2 });
    return Buffer.from(data, "base64").toString("hex");
  };

  const { instructions } = await editor.ask("disassemble", {
    memoryReference: origin,
    instructionOffset: -1,
    instructionCount: 5,
  });
  assert.deepEqual(
    instructions.slice(1).map(({ instruction, line }) => [instruction, line]),
    [["GETC", 2], ["ADD R1, R0, #1", 3], ["ST R1, LETTER", 4], ["LD R0, LETTER", 5]],
  );
  assert.equal(instructions[1].address, origin);

  await editor.ask("setInstructionBreakpoints", {
    breakpoints: [{ instructionReference: instructions[3].address }],
  });
  assert.equal(await editor.move("continue"), "instruction breakpoint 4:1");
  assert.deepEqual([await register("R0"), await register("R1")], ["x0041", "x0042"]);
  assert.equal(await readLetter(), "1234");
  assert.equal(await editor.move("next"), "step 5:1");
  assert.equal(await readLetter(), "0042");

  assert.equal(await editor.move("stepBack", { granularity: "instruction" }), "instruction breakpoint 4:1");
  assert.equal(await readLetter(), "1234");
  assert.equal(await editor.move("stepBack"), "step 3:1");
  assert.equal(await register("R1"), "x0000");
  await editor.ask("setInstructionBreakpoints", { breakpoints: [] });

  const variablesReference = await editor.scope("Registers");
  await editor.ask("setVariable", { variablesReference, name: "R0", value: "x61" });
  const { dataId } = await editor.ask("dataBreakpointInfo", { name: "LETTER" });
  await editor.ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  assert.equal(await editor.move("continue"), "data breakpoint 5:1");
  assert.equal(await readLetter(), "0062");
  assert.equal(await editor.move("reverseContinue"), "data breakpoint 4:1");
  await editor.ask("setDataBreakpoints", { breakpoints: [] });

  await editor.move("next");
  await editor.ask("writeMemory", { ...letter, data: Buffer.from("007a", "hex").toString("base64") });
  await editor.breakAt({ line: 7 });
  assert.equal(await editor.move("continue"), "breakpoint 7:1");
  assert.equal(editor.output, "z");
});

test("LC-3: the operating system's source comes by reference", async (t) => {
  const editor = await Editor.open(t, "next.asm", NEXT_LETTER);
  await editor.load({ input: "A", stopOnEntry: true });
  await editor.move("configurationDone");
  await editor.move("stepIn", { granularity: "instruction" });
  const [{ source, line }, caller] = await editor.frames();
  assert.deepEqual([caller.source.path, caller.line], [editor.source.path, 2]);
  const { content } = await editor.ask("source", { source, sourceReference: source.sourceReference });
  assert.match(content.split("\n")[line - 1], /LDI/);
  assert.equal(await editor.move("stepBack", { granularity: "instruction" }), "entry 2:1");
});
