import { describe, expect, it } from "vitest";
import { binder, patch } from "../bridge.ts";
import {
  type BridgeSubject,
  type ConformanceError,
  checkBridge,
  type LibraryCall,
  type LibrarySetup,
} from "../testing.ts";

/** A small library and its bridge, which breaks the named rule. */
function subject(flaw?: string): BridgeSubject {
  let installed = false;
  class Library {
    readonly madeWhileBound = installed;
    readonly setup: LibrarySetup;
    constructor(setup: LibrarySetup) {
      this.setup = setup;
    }
    redacted(call: LibraryCall) {
      return this.setup.redact ? { ...call.fields, [this.setup.redact]: "***" } : call.fields;
    }
    log(call: LibraryCall) {
      if (call.level.value < this.setup.threshold.value) return;
      if (flaw === "a masking destination" && this.setup.destination) this.setup.destination(call.message);
      else process.stdout.write(`${call.message}\n`);
    }
  }
  const source = `toy ${flaw}`;
  return {
    source,
    createLogger(setup) {
      const logger = new Library(setup);
      return (call) => logger.log(call);
    },
    binder: (level, sink) =>
      binder(
        {
          source,
          install(hooks) {
            installed = true;
            const undo = patch(
              Library.prototype,
              "log",
              (log) =>
                function (this: Library, call: LibraryCall) {
                  const inlet = hooks.inlet();
                  if (!inlet) return flaw === "undoable" ? undefined : log.call(this, call);
                  if (flaw === "no cooperation" && !this.madeWhileBound) return log.call(this, call);
                  if (flaw === "exactly once, in order") log.call(this, call);
                  const { name, threshold } = this.setup;
                  const override = flaw === "one tree" ? undefined : inlet.override(name);
                  if (call.level.value < (override ?? threshold).value) return;
                  const fields = flaw === "no leak" ? call.fields : this.redacted(call);
                  inlet.emit(call.level, call.message, {
                    name,
                    fields,
                    thrown: flaw === "whole" ? undefined : call.error,
                  });
                },
            );
            hooks.onUnbind(() => {
              installed = false;
              if (flaw !== "undoable") undo();
            });
          },
        },
        level,
        sink,
        {},
      ),
  };
}

async function brokenRules(flaw: string) {
  const error = (await checkBridge(subject(flaw)).catch((thrown) => thrown)) as ConformanceError;
  return error.violations.map(({ rule }) => rule);
}

describe("checkBridge", () => {
  it("accepts a sound bridge", async () => {
    await expect(checkBridge(subject())).resolves.toBeUndefined();
  });

  it.each(["exactly once, in order", "whole", "no leak", "undoable", "one tree"])(
    "names the rule %j, and no other, for a bridge that breaks it",
    async (rule) => {
      expect(await brokenRules(rule)).toEqual([rule]);
    },
  );

  it("finds a bridge that goes around a destination that masks", async () => {
    expect(await brokenRules("a masking destination")).toEqual(["no leak"]);
  });

  it("first names the rule of no cooperation for a bridge that misses earlier loggers", async () => {
    expect((await brokenRules("no cooperation"))[0]).toBe("no cooperation");
  });
});

it("blames no rule for a wrong call", async () => {
  for (const wrong of [undefined, subject().binder, { ...subject(), binder: subject().binder() }]) {
    await expect(checkBridge(wrong as never)).rejects.toThrow(/^checkBridge needs/);
  }
});
