import { serveSearch } from "../solver/serve-search.js";
import { nodePlatform, portToParent } from "./platform.js";

serveSearch(portToParent(), nodePlatform.nextTurn);
