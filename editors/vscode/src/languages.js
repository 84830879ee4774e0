// The languages, as package.json declares them.
const path = require("node:path");
const { languages } = require("../package.json").contributes;

const LANGUAGE_IDS = languages.map((language) => language.id);

/**
 * The id of the language that a file's ending names, if any.
 * @param {string} file
 * @returns {string | undefined}
 */
function languageOf(file) {
  const ending = path.extname(file).toLowerCase();
  if (ending === ".obj") return "lc3"; // It is not text, so package.json does not claim it.
  return languages.find((language) => language.extensions.includes(ending))?.id;
}

module.exports = { LANGUAGE_IDS, languageOf };
