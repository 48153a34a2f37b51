import * as localMip from "local-mip";
import lpSolver from "local-mip/javascript-lp-solver";
import * as yalps from "local-mip/yalps";
import use from "./use.cjs";

await use(localMip, yalps, lpSolver);
