// Joins VS Code to `stackdbg dap` and `stackdbg lsp`.
const vscode = require("vscode");
const { Debugging } = require("./debugging.js");
const { LanguageServer } = require("./language_server.js");

const server = new LanguageServer();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const debugging = new Debugging();
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider("stackdbg", debugging),
    vscode.debug.registerDebugAdapterDescriptorFactory("stackdbg", debugging),
    vscode.commands.registerCommand("stackdbg.restartLanguageServer", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("stackdbg")) server.restartSoon();
    }),
  );
  server.restart();
}

function deactivate() {
  return server.stop();
}

module.exports = { activate, deactivate };
