import { tree } from "./tree.ts";

let readConfiguration: (() => void) | undefined;

/** Names what reads the configuration, so that it has been read by the time a property is asked for. */
export function beforeFirstProperty(action: () => void): void {
  readConfiguration = action;
}

/** The value of a key in the present configuration. */
export function configuredProperty(key: string): string | undefined {
  readConfiguration?.();
  return tree().properties.get(key);
}
