/** Bounds on the input. Each is far above real use, and keeps a refusal quick. */
export const MAX_FILE_BYTES = 8 * 2 ** 20;
export const MAX_TOKENS = 1_500_000;
export const MAX_NESTING = 1000;
export const MAX_ARITY = 256;
export const MAX_STEPS = 500_000;
export const MAX_PROCESSES = 256;
