// A program written against the C++ Local-MIP, with its methods in camelCase and one await.
import { fileURLToPath } from "node:url";
import { LocalMip } from "local-mip";

const solver = new LocalMip();
solver.setModelFile(fileURLToPath(new URL("models/bakery.lp", import.meta.url)));
solver.setEngine("classic");
solver.setStepLimit(4000);
solver.setLogObj(true);
await solver.run();
if (solver.isFeasible()) console.log(`Objective: ${solver.getObjValue()}`);
