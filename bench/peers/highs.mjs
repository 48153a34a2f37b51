import loadHighs from "highs";
import { toHighsModel } from "./highs-model.mjs";
import { runPeer } from "./peer.mjs";

await runPeer(async (problem) => {
  const highs = await loadHighs();
  const model = toHighsModel(highs, problem);
  return ({ seconds, seed, improved }) => {
    const { callbackType, solutionStatus } = highs.constants;
    model.options.set({ time_limit: seconds, random_seed: seed });
    model.run({ [callbackType.mipImprovingSolution]: ({ data }) => improved(data.mip_solution) });
    const isFeasible = model.info.get("primal_solution_status") === solutionStatus.feasible;
    return isFeasible ? model.getSolution().colValue : undefined;
  };
});
