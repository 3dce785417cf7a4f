const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const root = path.join(__dirname, "..");

/** Runs `action` unless the file `stamp` shows that it last succeeded on these same inputs. */
function whenChanged(inputs, stamp, action) {
  const hash = createHash("sha256");
  for (const input of inputs.map((name) => path.join(root, name)).filter(fs.existsSync)) {
    hash.update(path.relative(root, input)).update(fs.readFileSync(input));
  }
  const digest = hash.digest("hex");
  const stampFile = path.join(root, stamp);
  if (fs.existsSync(stampFile) && fs.readFileSync(stampFile, "utf8") === digest) return;
  fs.rmSync(stampFile, { force: true });
  action();
  fs.writeFileSync(stampFile, digest);
}

module.exports = { root, whenChanged };
