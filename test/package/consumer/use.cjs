// Uses each entry point, whichever way it was loaded. A warning would show a worker or HiGHS failing to load.
module.exports = async function use({ ModelError, readModel, solve, solveSync }, yalps, lpSolver) {
  const model = await readModel("model.lp");
  const { objective, warnings } = await solve(model, { target: 7 });
  const json = { constraints: { room: { max: 3 } }, variables: { x: { room: 1, worth: 2 } } };
  const stop = { target: 6 };
  const summary = {
    solved: objective,
    sync: solveSync(model, { target: 7 }).objective,
    yalps: yalps.solve({ ...json, objective: "worth" }, {}, stop).result,
    lpSolver: (await lpSolver.SolveAsync({ ...json, optimize: "worth", opType: "max" }, stop)).result,
    warnings,
    sameErrors: await yalps.solveAsync({}).catch((error) => error instanceof ModelError),
  };
  console.log(JSON.stringify(summary));
};
