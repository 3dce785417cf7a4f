// `npm run kernel` is `htrpca notebook --register`.
process.argv.splice(2, 0, "notebook", "--register");
require("../bin/htrpca.js");
