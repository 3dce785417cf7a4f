// With the versions that a fresh install picks, which need not be those of the lock file.
const assert = require("node:assert/strict");
const { createRequire } = require("node:module");

const Holidays = createRequire(require.resolve("htrpca"))("#libraries/date-holidays");

const countries = Object.keys(new Holidays().getCountries());
assert.ok(countries.includes("CN"));
for (const code of countries) assert.doesNotThrow(() => new Holidays(code).getHolidays(2024), code);
console.log(`The holidays of ${countries.length} countries load.`);
