/** The package's version. The manifest is as far from src/io as from dist/io. */
export const VERSION: string = require("../../package.json").version;
