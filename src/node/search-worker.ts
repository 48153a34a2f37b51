import { serveSearch } from "../solver/serve-search.js";
import { portToParent } from "./port-to-parent.js";

serveSearch(portToParent(), () => new Promise((resolve) => setImmediate(resolve)));
