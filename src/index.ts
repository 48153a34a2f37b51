export * from "./api/common.js";
export { LocalMip } from "./node/local-mip.js";
export { readModel, solve } from "./node/local-mip-api.js";
