import { serveSearch } from "../solver/serve-search.js";
import { nextTurn } from "./next-turn.js";
import { portToPage } from "./port-to-page.js";

serveSearch(portToPage(), nextTurn);
