// Microsoft's test client, with the few habits of an editor that the scenarios share.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

class Editor extends DebugClient {
  output = "";

  /** Starts the server as the VS Code extension does, on a program saved as `name`. */
  static async open(test, name, lines) {
    const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "stackdbg-")));
    const editor = new Editor("stackdbg", "dap", "stackdbg");
    editor.defaultTimeout = 30_000;
    editor.source = { path: path.join(folder, name) };
    fs.writeFileSync(editor.source.path, lines.join("\n") + "\n");
    editor.on("output", ({ body }) => {
      if (body.category === "stdout") editor.output += body.output;
    });
    await editor.start();
    test.after(async () => {
      await editor.stop();
      fs.rmSync(folder, { recursive: true });
    });
    editor.capabilities = (await editor.initializeRequest()).body;
    return editor;
  }

  async ask(command, args) {
    return (await this.customRequest(command, args)).body;
  }

  /** Launches the program. It starts with `move("configurationDone")`. */
  async load(args = {}) {
    await Promise.all([
      this.waitForEvent("initialized"),
      this.launchRequest({ program: this.source.path, ...args }),
    ]);
  }

  async breakAt(...breakpoints) {
    return (await this.ask("setBreakpoints", { source: this.source, breakpoints })).breakpoints;
  }

  /** Sends a request that moves, and describes the stop as "reason line:column". */
  async move(command, args = {}) {
    const [stopped] = await Promise.all([
      this.waitForEvent("stopped"),
      this.ask(command, { threadId: this.stopped?.threadId, ...args }),
    ]);
    this.stopped = stopped.body;
    const [frame] = await this.frames();
    return frame ? `${this.stopped.reason} ${frame.line}:${frame.column}` : this.stopped.reason;
  }

  async frames(threadId = this.stopped.threadId) {
    return (await this.ask("stackTrace", { threadId })).stackFrames;
  }

  async scope(name, threadId) {
    const [frame] = await this.frames(threadId);
    const { scopes } = await this.ask("scopes", { frameId: frame.id });
    return scopes.find((scope) => scope.name === name).variablesReference;
  }

  /** A scope's values by name, in the order shown. */
  async values(name, threadId) {
    const variablesReference = await this.scope(name, threadId);
    const { variables } = await this.ask("variables", { variablesReference });
    return new Map(variables.map((variable) => [variable.name, variable.value]));
  }

  async stack(threadId) {
    return [...(await this.values("Stack", threadId)).values()];
  }

  async evaluate(expression, context = "watch") {
    const [frame] = await this.frames();
    return (await this.ask("evaluate", { expression, context, frameId: frame?.id })).result;
  }

  /** Continues from the stop at the end, and gives the exit code. */
  async finish() {
    const [exited] = await Promise.all([
      this.waitForEvent("exited"),
      this.waitForEvent("terminated"),
      this.continueRequest({ threadId: this.stopped.threadId }),
    ]);
    return exited.body.exitCode;
  }
}

module.exports = { Editor };
