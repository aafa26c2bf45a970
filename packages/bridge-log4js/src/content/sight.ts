import type { Sight } from "@logweave/core/internal";

const CUSTOM = Symbol.for("nodejs.util.inspect.custom");

export const hasOwnForm = (value: unknown): boolean => typeof value === "object" && value !== null && CUSTOM in value;

/** log4js prints values with util.inspect, so it is from that one that classes hide their secrets. */
export const INSPECTED: Sight = {
  formOf: (value) => (hasOwnForm(value) ? process.getBuiltinModule("node:util").inspect(value) : value),
  screened: false,
};
