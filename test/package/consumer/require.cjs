require("./use.cjs")(require("local-mip"), require("local-mip/yalps"), require("local-mip/javascript-lp-solver"));
