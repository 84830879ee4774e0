const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Editor } = require("./editor.js");

const DOUBLES = [
  ": double dup + ;",
  "3 double .n",
  "4 double .n",
  "5 +",
];

test("Ivth: from a fault back to the start, and on again with a mended value", async (t) => {
  const editor = await Editor.open(t, "doubles.ivth", DOUBLES);
  assert.equal(editor.capabilities.supportsStepBack, true);
  await editor.load({ stopOnEntry: true });
  assert.equal(await editor.move("configurationDone"), "entry 1:1");

  assert.equal(await editor.move("continue"), "exception 4:3");
  assert.equal(editor.output, "68");
  const fault = await editor.ask("exceptionInfo", { threadId: 1 });
  assert.match(fault.description, /`\+` needs 2 values, but the stack holds only 1/);
  assert.deepEqual(await editor.stack(), ["5"]);

  assert.equal(await editor.move("stepBack"), "step 4:1");
  assert.deepEqual(await editor.stack(), []);

  const [placed] = await editor.breakAt({ line: 1, column: 14 });
  assert.deepEqual([placed.verified, placed.line, placed.column], [true, 1, 14]);
  assert.equal(await editor.move("reverseContinue"), "breakpoint 1:14");
  assert.deepEqual(editor.stopped.hitBreakpointIds, [placed.id]);
  assert.deepEqual(await editor.stack(), ["4", "4"]);
  const calls = (await editor.frames()).map((frame) => `${frame.name} ${frame.line}`);
  assert.deepEqual(calls, ["double 1", "main 3"]);
  assert.equal(await editor.move("reverseContinue"), "breakpoint 1:14");
  assert.deepEqual(await editor.stack(), ["3", "3"]);

  await editor.evaluate("set top = 7", "repl");
  assert.deepEqual(await editor.stack(), ["7", "3"]);
  assert.equal(await editor.move("stepOut"), "step 2:10");
  assert.equal(await editor.evaluate("top"), "10");
  await editor.breakAt();
  assert.equal(await editor.move("reverseContinue"), "entry 1:1");
});

test("Ivth: conditions, refusals, and back from the end", async (t) => {
  const editor = await Editor.open(t, "doubles.ivth", DOUBLES.slice(0, 3));
  await editor.load();
  const placed = await editor.breakAt({ line: 1, column: 14, condition: "top == 4" }, { line: 40 });
  assert.deepEqual(placed.map((breakpoint) => breakpoint.verified), [true, false]);
  assert.equal(await editor.move("configurationDone"), "breakpoint 1:14");
  assert.equal(editor.output, "6");

  await assert.rejects(editor.ask("levitate", {}), /levitate/);
  await assert.rejects(editor.evaluate("nonesuch"), /nonesuch/);

  await editor.move("continue");
  assert.equal(editor.output, "68");
  assert.equal(await editor.move("stepBack"), "step 3:10");
  assert.deepEqual(await editor.stack(), ["8"]);
  await editor.move("continue");
  assert.equal(await editor.finish(), 0);
});

test("Ivth: an endless run can be paused, and stepped back", async (t) => {
  const editor = await Editor.open(t, "endless.ivth", ["0 0br -3"]);
  await editor.load({ stopOnEntry: true });
  await editor.move("configurationDone");
  await editor.continueRequest({ threadId: 1 });
  assert.match(await editor.move("pause"), /^pause 1:[13]$/);
  const step = Number(await editor.evaluate("step"));
  await editor.move("stepIn");
  assert.equal(await editor.evaluate("step"), `${step + 1}`);
  await editor.move("stepBack");
  assert.equal(await editor.evaluate("step"), `${step}`);
});

test("Ivth: a load error names its place", async (t) => {
  const editor = await Editor.open(t, "broken.ivth", ["1 2 +", "  : unfinished"]);
  await assert.rejects(editor.launchRequest({ program: editor.source.path }), /broken\.ivth:2:3/);
});
