// Fills in a launch configuration, and starts `stackdbg dap` for it.
const vscode = require("vscode");
const { problemWith, report } = require("./installation.js");
const { LANGUAGE_IDS, languageOf } = require("./languages.js");
const settings = require("./settings.js");

const [THIS_FILE] = require("../package.json").contributes.debuggers[0].initialConfigurations;

/**
 * Resolving to `undefined` cancels the launch.
 * @implements {vscode.DebugConfigurationProvider}
 * @implements {vscode.DebugAdapterDescriptorFactory}
 */
class Debugging {
  /**
   * With no launch.json, F5 gives a configuration with no `request`.
   * @param {vscode.WorkspaceFolder | undefined} _folder
   * @param {vscode.DebugConfiguration} configuration
   */
  resolveDebugConfiguration(_folder, configuration) {
    if (configuration.request) return configuration;
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !LANGUAGE_IDS.includes(document.languageId)) {
      vscode.window.showErrorMessage("Open the program that you want to debug, and press F5 there.");
      return undefined;
    }
    if (document.uri.scheme !== "file") {
      vscode.window.showErrorMessage("Save the program as a file, and then press F5 again.");
      return undefined;
    }
    return { ...configuration, ...THIS_FILE, program: document.fileName, lang: document.languageId };
  }

  /**
   * @param {vscode.WorkspaceFolder | undefined} folder
   * @param {vscode.DebugConfiguration} configuration
   */
  async resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
    const problem = await problemWith(settings.command(folder), "dap");
    if (problem) {
      report(vscode.window.showErrorMessage, `Cannot start the debugger: ${problem}`);
      return undefined;
    }
    // Other languages and recordings refuse the LC-3's options. Those in `options` win over these.
    const language = configuration.lang || languageOf(String(configuration.program));
    return language === "lc3" ? { ...settings.lc3Options(), ...configuration } : configuration;
  }

  /** @param {vscode.DebugSession} session */
  createDebugAdapterDescriptor({ workspaceFolder: folder }) {
    const options = { cwd: folder?.uri.fsPath };
    return new vscode.DebugAdapterExecutable(settings.command(folder), ["dap"], options);
  }
}

module.exports = { Debugging };
