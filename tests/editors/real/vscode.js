// Real VS Code, served by code-server on loopback, with a user's hands and eyes in Chromium.
const { execFileSync, spawn } = require("node:child_process");
const { randomUUID } = require("node:crypto");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const puppeteer = require("puppeteer-core");
const { BUILT, scratchFolder } = require("./fixtures.js");

const PATIENCE_MS = 60_000;
// Its own launcher splits arguments at spaces.
const CODE_SERVER = path.join(BUILT, "programs/share/code-server/out/node/entry.js");
const SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Dark Modern",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

class VSCode {
  /** Opens a folder of `files`, with the packaged extension and `onPath` on the shell's PATH. */
  async open(files, onPath = []) {
    const PATH = [...onPath, path.dirname(process.execPath), "/usr/bin", "/bin"].join(":");
    const home = scratchFolder({
      ".profile": `export PATH='${PATH}'\n`, // VS Code takes its PATH from a login shell.
      "data/User/settings.json": JSON.stringify(SETTINGS),
      ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`course/${name}`, text])),
    });
    const env = { HOME: home, PATH, SHELL: "/bin/sh", PASSWORD: randomUUID(), EXTENSIONS_GALLERY: "{}" };
    const address = await this.#serve(home, env);
    await this.#browse();
    await this.page.goto(`${address}?folder=${encodeURIComponent(path.join(home, "course"))}`);
    await this.page.type("input[name=password]", `${env.PASSWORD}\n`);
    await this.sees(".explorer-folders-view", /\w/);
  }

  async #serve(home, env) {
    const command = [CODE_SERVER, `--user-data-dir=${home}/data`, `--extensions-dir=${home}/extensions`];
    const install = ["--install-extension", path.join(BUILT, "stackdbg.vsix")];
    execFileSync(process.execPath, [...command, ...install], { env });
    const off = ["telemetry", "update-check", "workspace-trust", "proxy"].map((one) => `--disable-${one}`);
    this.server = spawn(process.execPath, [...command, "--bind-addr=127.0.0.1:0", ...off], {
      env,
      detached: true, // A group of its own, to end with all that it starts.
    });
    process.on("SIGINT", () => this.close());
    let log = "";
    for (const stream of [this.server.stdout, this.server.stderr]) {
      stream.on("data", (data) => (log += data));
    }
    const [address] = await this.#until("code-server to listen", () => log, /http:\/\/127[\d.:]+\//);
    return address;
  }

  async #browse() {
    this.browser = await puppeteer.launch({
      executablePath: path.join(BUILT, "browser/chromium"),
      defaultViewport: { width: 1280, height: 800 },
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []), // As root it will not start with one.
      ],
    });
    this.page = await this.browser.newPage();
    this.page.setDefaultTimeout(PATIENCE_MS);
  }

  async close() {
    await this.browser?.close();
    if (this.server?.exitCode === null && this.server.signalCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
  }

  async #until(what, look, pattern) {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      const text = await look();
      if (pattern.test(text)) return text.match(pattern);
      if (Date.now() > deadline) {
        if (this.page) await this.photograph("failure");
        throw new Error(`waited for ${what} to match ${pattern}, but it was: ${text}`);
      }
      await sleep(100);
    }
  }

  /** Waits until the visible text of the elements, with its spaces made plain, matches. */
  sees(selector, pattern) {
    const read = (all) => all.filter((one) => one.checkVisibility()).map((one) => one.innerText);
    // The page may be loading.
    const texts = () => this.page.$$eval(selector, read).catch(() => []);
    const look = async () => (await texts()).join(" ").replace(/\s+/g, " ").trim();
    return this.#until(selector, look, pattern);
  }

  /** Waits until the code's first token that reads `word` is drawn in this colour. */
  seesColour(word, colour) {
    const look = async () => (await this.#token(word))?.colour ?? "missing";
    return this.#until(`the colour of ${word}`, look, new RegExp(`^${colour}$`));
  }

  /** Waits until the arrow of the debugger is on this line. */
  seesArrowAt(line) {
    const look = () =>
      this.page.evaluate(() => {
        const top = (one) => Math.round(one?.getBoundingClientRect().top);
        const arrow = document.querySelector(".glyph-margin-widgets .codicon-debug-stackframe");
        const numbers = [...document.querySelectorAll(".editor-instance .line-numbers")];
        return numbers.find((one) => top(one) === top(arrow))?.textContent ?? "nowhere";
      });
    return this.#until("the arrow's line", look, new RegExp(`^${line}$`));
  }

  #token(word) {
    return this.page.evaluate((word) => {
      const spans = [...document.querySelectorAll(".editor-instance .view-line span span")];
      const span = spans.find((one) => one.textContent.replace(/\s/g, " ").trim() === word);
      if (!span) return undefined;
      const { x, y, width, height } = span.getBoundingClientRect();
      const parts = getComputedStyle(span).color.match(/\d+/g).slice(0, 3);
      const colour = parts.map((part) => Number(part).toString(16).padStart(2, "0")).join("");
      return { x: x + width / 2, y: y + height / 2, colour };
    }, word);
  }

  async pointAt(word) {
    const { x, y } = await this.#token(word);
    await this.page.mouse.move(x, y, { steps: 3 });
  }

  /** `keys` is such as "F5" or "Control+P". */
  async press(keys) {
    const all = keys.split("+");
    for (const key of all) await this.page.keyboard.down(key);
    for (const key of all.reverse()) await this.page.keyboard.up(key);
  }

  click(selector) {
    return this.page.locator(selector).click();
  }

  /** Types into the box that finds commands and lines, and takes the first row once it matches. */
  async #pick(text, row) {
    await this.press("F1");
    await this.page.waitForSelector(".quick-input-box input:focus");
    await this.press("Control+A");
    await this.page.keyboard.type(text);
    await this.sees(".quick-input-list .monaco-list-row.focused", row);
    await this.press("Enter");
    await this.page.waitForSelector(".quick-input-widget", { hidden: true });
  }

  command(title) {
    return this.#pick(`>${title}`, new RegExp(`^${title}`));
  }

  async edit(name, line = 1) {
    await this.command("File: Focus on Files Explorer");
    await this.click(`.explorer-folders-view [aria-label^="${name}"]`);
    await this.sees(".tab.active", new RegExp(`^${name}`));
    await this.#pick(`:${line}`, new RegExp(`line ${line}`));
    await this.sees(".statusbar", new RegExp(`Ln ${line},`));
  }

  /** Presses F5 in the code, with the debugger's side bar in view. */
  async debug() {
    await this.command("View: Show Run and Debug");
    await this.command("View: Focus Active Editor Group");
    await this.press("F5");
  }

  async typeInConsole(line) {
    await this.command("Debug Console: Focus on Debug Console View");
    await this.page.waitForSelector(".repl-input-wrapper :focus");
    await this.page.keyboard.sendCharacter(line);
    await this.press("Escape"); // Or Enter could take a suggestion.
    await this.press("Enter");
  }

  async stopDebugging() {
    await this.press("Shift+F5");
    await this.page.waitForSelector(".debug-toolbar", { hidden: true });
  }

  async photograph(name) {
    const folder = path.join(BUILT, "screenshots");
    fs.mkdirSync(folder, { recursive: true });
    await sleep(500); // Lets fades end.
    await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
  }
}

module.exports = { VSCode };
