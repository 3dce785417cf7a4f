#!/usr/bin/env node
require("../dist/cli/precompiled.js").precompiledRequire(__filename)("../dist/cli/main");
