// Finds out whether stackdbg can be started. If it cannot, VS Code itself says nothing.
const { execFile } = require("node:child_process");
const os = require("node:os");
const path = require("node:path");
const { promisify } = require("node:util");
const { openPathSetting } = require("./settings.js");

const PATIENCE_MS = 30_000;

/**
 * Why `command` cannot run this subcommand; nothing if it can.
 * @param {string} command
 * @param {"dap" | "lsp"} subcommand
 * @returns {Promise<string | undefined>}
 */
async function problemWith(command, subcommand) {
  try {
    // Windows looks for a bare name in `cwd` first, so that is not the open folder.
    const options = { cwd: os.homedir(), timeout: PATIENCE_MS, windowsHide: true };
    const { stdout } = await promisify(execFile)(command, ["--help"], options);
    if (stdout.includes(`stackdbg ${subcommand} `)) return undefined;
    return `"${command}" is not stackdbg, or is too old a version of it`;
  } catch (error) {
    if (error.code !== "ENOENT") return `"${command}" does not run (${causeOf(error)})`;
    if (path.isAbsolute(command)) return `there is no program at "${command}"`;
    return `the command "${command}" is not on VS Code's PATH`;
  }
}

/** @param {import("node:child_process").ExecFileException} error */
function causeOf(error) {
  if (error.code === "EACCES") return "it is a folder, or may not be run";
  if (error.killed) return "it gave no answer";
  return error.stderr?.trim().split("\n").at(-1) || `error ${error.code}`;
}

/**
 * Tells the user what is wrong and how to mend it.
 * @param {(message: string, button: string) => Thenable<string | undefined>} show
 * @param {string} what
 */
async function report(show, what) {
  const finder = process.platform === "win32" ? "where.exe stackdbg" : "which stackdbg";
  const advice =
    `Install stackdbg, and put its full path in the setting "stackdbg.path". ` +
    `In a terminal where stackdbg works, "${finder}" prints that path.`;
  if (await show(`${what}. ${advice}`, "Open Setting")) await openPathSetting();
}

module.exports = { problemWith, report };
