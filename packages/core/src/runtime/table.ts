// What loggified files carry. They outlive the version that wrote them, so these shapes may only grow.

/** How a message shows the next of a point's values. */
export const ValueStyle = {
  /** The value. */
  VALUE: 0,
  /** " => value", or nothing for undefined. */
  RESULT: 1,
  /** " value", or nothing for undefined. */
  RETURNED: 2,
  /** "target=value, ", or nothing for a static call. */
  TARGET_FIRST: 3,
  /** ", target=value", or nothing for a static field. */
  TARGET_LAST: 4,
  /** What `x++` stored, given what it yielded. */
  PLUS_ONE: 5,
  /** What `x--` stored, given what it yielded. */
  MINUS_ONE: 6,
  /** Nothing. The value is the time at which the call started, from which the record gets `durationMs`. */
  START: 7,
} as const;
export type ValueStyle = (typeof ValueStyle)[keyof typeof ValueStyle];

/** A function, or a module's or class's initialisation, that holds points. */
export type FunctionEntry = readonly [logger: string, sourceClass: string, sourceMethod: string];

/** One point. `site` and `file` are indexes into the table's lists. */
export type LogPointEntry = readonly [
  action: string,
  level: number,
  site: number,
  file: number,
  line: number,
  ...message: (string | ValueStyle)[],
];

/** The points of one loggified file. */
export interface PointTable {
  /** The format's version. The key also marks a file as loggified, even after minifying. */
  readonly $$loggified: 1;
  readonly files: readonly string[];
  readonly sites: readonly FunctionEntry[];
  readonly points: readonly LogPointEntry[];
}
