// The grammars, run by VS Code's own engine, against each language's colouring.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { BIN, CHECKOUT } = require("./fixtures.js");

const SAMPLES = JSON.parse(
  execFileSync(path.join(BIN, "python"), [path.join(__dirname, "colours.py")]),
);
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) => {
    const name = `${scope.replace("source.", "")}.tmLanguage.json`;
    return JSON.parse(fs.readFileSync(path.join(CHECKOUT, "editors/vscode/languages", name)));
  },
});

/** For each line, the innermost scope of each character. */
function scopesIn(grammar, lines) {
  let state = textmate.INITIAL;
  return lines.map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.flatMap((one) => Array(one.endIndex - one.startIndex).fill(one.scopes.at(-1)));
  });
}

for (const [language, samples] of Object.entries(SAMPLES)) {
  test(`the grammar of ${language} colours as stackdbg does`, async () => {
    const grammar = await registry.loadGrammar(`source.${language}`);
    const wrong = samples.flatMap(({ text, tokens }) => {
      const lines = text.split("\n");
      const scopes = scopesIn(grammar, lines);
      assert.ok(tokens.length);
      return tokens.flatMap(([line, column, length, kind, scope]) => {
        const found = scopes[line - 1].slice(column - 1, column - 1 + length);
        // Only the language server knows where a built-in word is being defined.
        const allowed = kind === "definition" ? [scope, "keyword.other"] : [scope];
        const word = lines[line - 1].substr(column - 1, length);
        return found.every((one) => allowed.includes(one)) ? [] : [`${word}: ${found}, not ${scope}`];
      });
    });
    assert.deepEqual(wrong, []);
  });
}
