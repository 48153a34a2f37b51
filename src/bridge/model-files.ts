// Reads a file into Python's Model, or writes that Model as text.
import { readModel } from "../index.js";
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import { canIndicate, LogicBuilder } from "../model/logic-builder.js";
import type { Message, Reply } from "./channel.js";
import { checkFileSetting } from "./request.js";
import { buildStatedModel, type StatedHeader } from "./stated-model.js";

export type FileRequest =
  | { readonly task: "read"; readonly path: string }
  | { readonly task: "write"; readonly format: "lp" | "mps"; readonly model: StatedHeader };

export async function serveFile(request: Message<FileRequest>, onWarning: (message: string) => void): Promise<Reply> {
  const { header, arrays } = request;
  if (header.task === "read") {
    checkFileSetting("modelFile", header.path);
    return describeModel((await readModel(header.path, { onWarning })).frozen());
  }
  const { model } = buildStatedModel(header.model, arrays);
  return { header: { text: header.format === "lp" ? model.toLp() : model.toMps() }, arrays: [] };
}

function describeModel(frozen: FrozenModel): Reply {
  const { cost, lower, upper, isInteger, rowLower, rowUpper, rows, offset } = frozen.problem;
  const logic = new LogicBuilder();
  logic.copyFrom(frozen.problem.logic);
  const indices = Array.from(cost.keys());
  const priced = indices.filter((j) => cost[j] !== 0);
  const model: StatedHeader = {
    name: frozen.name,
    maximize: frozen.maximize,
    objective: [priced, priced.map((j) => inUserSense(frozen, cost[j])), inUserSense(frozen, offset)],
    variableNames: indices.map((j) => frozen.variableNames.nameAt(j)),
    types: indices.map((j) =>
      !isInteger[j] ? "continuous" : canIndicate(true, lower[j], upper[j]) ? "binary" : "integer",
    ),
    semis: [...logic.semis],
    rowNames: Array.from(rowLower, (_, row) => frozen.rowNames.nameAt(row)),
    softRows: {},
    indicators: Object.fromEntries([...logic.indicators].map(([row, { variable, value }]) => [row, [variable, value]])),
    statements: logic.sets.map(({ name, type, variables, weights }) => ({
      kind: `sos${type}`,
      name,
      arguments: variables.map((j) => [[j], [1], 0]),
      weights,
    })),
  };
  return { header: { model }, arrays: [lower, upper, rowLower, rowUpper, rows.start, rows.index, rows.value] };
}
