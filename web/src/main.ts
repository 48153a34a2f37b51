import { ModelPanel } from "./model-panel.js";
import { RunPanel } from "./run-panel.js";

const runPanel = new RunPanel();
new ModelPanel((loaded) => runPanel.setModel(loaded));
