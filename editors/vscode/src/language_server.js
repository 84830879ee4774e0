// Keeps one `stackdbg lsp` running, with the present settings.
const os = require("node:os");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { problemWith, report } = require("./installation.js");
const { LANGUAGE_IDS } = require("./languages.js");
const settings = require("./settings.js");

// The settings editor saves a path while it is still being typed.
const TYPING_PAUSE_MS = 1500;
// Not the debugger's own sources, such as typed code, which are no whole programs.
const SCHEMES = ["file", "untitled"];

class LanguageServer {
  /** @type {LanguageClient | undefined} */
  #client;
  /** @type {vscode.LogOutputChannel | undefined} */
  #log;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #lastChange = Promise.resolve();

  restart() {
    this.stop();
    return this.#inTurn(() => this.#start());
  }

  restartSoon() {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.restart(), TYPING_PAUSE_MS);
  }

  stop() {
    clearTimeout(this.#timer);
    return this.#inTurn(async () => {
      const client = this.#client;
      this.#client = undefined;
      await client?.dispose();
    });
  }

  /** @param {() => Promise<void>} change */
  #inTurn(change) {
    // The client tells the user of its own failures.
    this.#lastChange = this.#lastChange.then(change).catch((error) => this.#log?.error(error));
    return this.#lastChange;
  }

  async #start() {
    const command = settings.command();
    const problem = await problemWith(command, "lsp");
    if (problem) {
      report(vscode.window.showWarningMessage, `Cannot check your code: ${problem}`);
      return;
    }
    this.#log ??= vscode.window.createOutputChannel("stackdbg", { log: true });
    this.#client = new LanguageClient(
      "stackdbg",
      { command, args: ["lsp"], options: { cwd: os.homedir() } },
      {
        documentSelector: LANGUAGE_IDS.flatMap((language) =>
          SCHEMES.map((scheme) => ({ language, scheme })),
        ),
        initializationOptions: { options: settings.lc3Options() },
        outputChannel: this.#log,
      },
    );
    await this.#client.start();
  }
}

module.exports = { LanguageServer };
