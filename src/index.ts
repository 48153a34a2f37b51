export * from "./api/common.js";
export { readModel, solve } from "./node/local-mip-api.js";
