/** Work that one thread does for all of them. */
export type Finding = { readonly kind: "relaxation"; readonly values: Float64Array };
