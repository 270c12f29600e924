/** The command line is wrong, or a file that it names cannot be used. */
export class UsageError extends Error {}
