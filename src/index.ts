export * from "./api/common.js";
export type { WorkerOptions } from "./api/workers.js";
export { configureWorkers } from "./node/configure-workers.js";
export { LocalMip } from "./node/local-mip.js";
export { readModel, solve } from "./node/local-mip-api.js";
