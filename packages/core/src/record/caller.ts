/** Where a record was logged. */
export interface Caller {
  readonly sourceClass?: string;
  readonly sourceMethod?: string;
  readonly sourceFile?: string;
  readonly sourceLine?: number;
}

/** The logging call in progress. Only its own record can learn its caller from the stack. */
export const activeCall: { sequence: number; entry: ((...args: never[]) => void) | undefined } = {
  sequence: -1,
  entry: undefined,
};
