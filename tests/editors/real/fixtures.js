// The folders and programs that the checks share.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const CHECKOUT = path.resolve(__dirname, "../../..");
const BUILT = path.join(CHECKOUT, "build/editors");
const BIN = path.join(CHECKOUT, ".venv/bin");

/** A new folder that holds `files`, given as texts by name. It goes when the process ends. */
function scratchFolder(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "stackdbg-")));
  process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

function example(language, name) {
  return fs.readFileSync(path.join(CHECKOUT, "languages", language, "examples", name), "utf8");
}

/** It is a mistake only in the LC-3's second edition, where a trap changes R7. */
const TRAP_IN_A_SUBROUTINE = ".ORIG x3000\nJSR SAY\nHALT\nSAY AND R0, R0, #0\nOUT\nRET\n.END\n";

module.exports = { BIN, BUILT, CHECKOUT, TRAP_IN_A_SUBROUTINE, example, scratchFolder };
