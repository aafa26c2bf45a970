import { isError } from "@logweave/core/internal";
import { type Info, SPLAT } from "../library/shapes.ts";

/** What formats may lose or change of a call, noted before they run. */
export interface Before {
  readonly message: unknown;
  readonly hadStack: boolean;
  readonly hadCause: boolean;
  readonly hadTimestamp: boolean;
  /** The Error that was logged alone, as the message, or after it. */
  readonly error: Error | undefined;
  readonly errorMessage: unknown;
  /** The properties that winston, or the errors() format, takes from that Error into the call. */
  readonly errorKeys: readonly string[];
  /** The Error came straight after the message, and winston has appended its message to that. */
  readonly appended: boolean;
}

const NONE: readonly string[] = [];

export function noteBefore(info: Info, defaultMeta: object | null | undefined): Before {
  const { message } = info;
  const splat = info[SPLAT];
  const error = isError(info)
    ? info
    : isError(message)
      ? message
      : Array.isArray(splat)
        ? splat.find(isError)
        : undefined;
  const hadStack = info.stack !== undefined && Object.keys(info).includes("stack");
  const belongs = (key: string) => key !== "level" && key !== "message" && !(defaultMeta && key in defaultMeta);
  return {
    message,
    hadStack,
    hadCause: error !== undefined && info.cause !== undefined && Object.keys(info).includes("cause"),
    hadTimestamp: info.timestamp !== undefined,
    error,
    errorMessage: error?.message,
    errorKeys: error === undefined ? NONE : Object.keys(error).filter(belongs),
    appended: error !== undefined && hadStack && error === splat?.[0],
  };
}

/** Objects looked through in one call. A call with more is taken to hide something. */
const MAX_OBJECTS = 200;

/** Whether the call may hold what JSON prints as `{}`: an Error, a map or a set. */
export function hidesFromJson(info: Info): boolean {
  const objects: object[] = [info];
  try {
    for (const object of objects) {
      if (objects.length > MAX_OBJECTS || isError(object) || object instanceof Map || object instanceof Set)
        return true;
      if (object instanceof Date || ArrayBuffer.isView(object)) continue;
      if ("toJSON" in object) return true;
      for (const value of Object.values(object)) if (typeof value === "object" && value !== null) objects.push(value);
    }
    return false;
  } catch {
    return true;
  }
}
