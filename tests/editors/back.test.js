const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Editor } = require("./editor.js");

const RELAY = [
  "source [",
  "  99 1 6 send",
  "  1 7 send",
  "  recv drop drop",
  "]",
  "adder [",
  "  recv ~first",
  "  recv @first +",
  "  .",
  "  0 0 send",
  "]",
];
const [SOURCE, ADDER] = [1, 2];

test("Back: each thread has its own place and stack, in both directions", async (t) => {
  const editor = await Editor.open(t, "relay.back", RELAY);
  await editor.load();
  await editor.breakAt({ line: 3 }, { line: 9 });
  assert.equal(await editor.move("configurationDone"), "breakpoint 3:3");
  assert.deepEqual([editor.stopped.threadId, editor.stopped.allThreadsStopped], [SOURCE, true]);
  const { threads } = await editor.ask("threads");
  assert.deepEqual(threads.map((thread) => thread.id), [SOURCE, ADDER]);
  assert.match(threads[0].name, /source/);
  assert.match(threads[1].name, /adder/);

  assert.equal(await editor.move("continue"), "breakpoint 9:3");
  assert.equal(editor.stopped.threadId, ADDER);
  assert.deepEqual(await editor.stack(ADDER), ["13"]);
  assert.deepEqual(await editor.stack(SOURCE), ["99"]);
  assert.deepEqual([...(await editor.values("Variables", ADDER)).values()], ["6"]);
  const [[waiting], [adding]] = [await editor.frames(SOURCE), await editor.frames(ADDER)];
  assert.deepEqual([waiting.line, waiting.column], [4, 3]);
  assert.notEqual(waiting.id, adding.id);

  assert.equal(await editor.move("stepBack"), "step 8:15");
  assert.deepEqual(await editor.stack(ADDER), ["6", "7"]);
  assert.equal(await editor.move("reverseContinue"), "breakpoint 3:3");
  assert.equal(editor.stopped.threadId, SOURCE);
  assert.deepEqual(await editor.stack(ADDER), []);

  await editor.breakAt();
  await editor.move("continue");
  assert.equal(editor.output, "13");
  assert.equal(await editor.finish(), 0);
});

test("Back: a deadlock is a stop to go back from", async (t) => {
  const editor = await Editor.open(t, "stuck.back", ["ann [ 1 recv ]", "bob [ 2 recv ]"]);
  await editor.load();
  assert.match(await editor.move("configurationDone"), /^exception [12]:9$/);
  assert.deepEqual([await editor.stack(1), await editor.stack(2)], [["1"], ["2"]]);
  assert.equal(await editor.move("reverseContinue"), "entry 1:7");
  assert.deepEqual([await editor.stack(1), await editor.stack(2)], [[], []]);
});
