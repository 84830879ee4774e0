// The user's settings.
const os = require("node:os");
const path = require("node:path");
const vscode = require("vscode");

/**
 * The `stackdbg` command: a bare name to look for on the PATH, or a full path.
 * @param {vscode.WorkspaceFolder} [folder]
 * @returns {string}
 */
function command(folder = vscode.workspace.workspaceFolders?.[0]) {
  const setting = vscode.workspace.getConfiguration("stackdbg").get("path");
  // Windows' "Copy as path" adds the quotes.
  const given = String(setting ?? "").trim().replace(/^"(.*)"$/, "$1") || "stackdbg";
  if (path.basename(given) === given) return given;
  // A folder that is not trusted must not supply the program that runs.
  const base = folder && vscode.workspace.isTrusted ? folder.uri.fsPath : os.homedir();
  const expanded = given
    .replace(/^~(?=[\\/])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, () => base);
  return path.resolve(base, expanded);
}

/**
 * The options for LC-3 programs, by their command-line names.
 * @returns {Record<string, string>}
 */
function lc3Options() {
  const edition = String(vscode.workspace.getConfiguration("stackdbg").get("lc3Edition"));
  return edition === "default" ? {} : { "lc3-edition": edition };
}

function openPathSetting() {
  return vscode.commands.executeCommand("workbench.action.openSettings", "@id:stackdbg.path");
}

module.exports = { command, lc3Options, openPathSetting };
