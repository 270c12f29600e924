/** Bounds on the input. Each is far above real use, and keeps a refusal quick. */
export const MAX_FILE_BYTES = 8 * 2 ** 20;
export const MAX_TOKENS = 1_500_000;
export const MAX_NESTING = 1000;
/** Brackets are limited before parsing. Operators, defines and the calls within a step add to them. */
export const MAX_DEPTH = MAX_NESTING + 200;
export const MAX_ARITY = 256;
export const MAX_STEPS = 500_000;
export const MAX_PROCESSES = 256;
export const MAX_RULES = 16_384;
export const MAX_SET_MEMBERS = 65_536;
export const MAX_EXPANDED_NODES = 2_000_000;
