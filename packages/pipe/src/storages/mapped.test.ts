import { closeSync, fstatSync, ftruncateSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, runModule } from "../../../../test/support/process.ts";
import { tryLock } from "./lock.ts";
import { reserve } from "./reserve.ts";

const linux = process.platform === "linux";

test.runIf(linux)("a view kept after close is harmless, and so is collecting it", async () => {
  const result = await runModule(
    `import { openSync, readFileSync } from "node:fs";
    import { mappedStorage } from "@logweave/pipe/internal";
    for (let i = 0; i < 20; i++) {
      const storage = mappedStorage(openSync("ring", "w+"), 8192);
      storage.bytes.fill(1);
      storage.close();
      storage.close();
      storage.bytes.fill(2);
      gc();
      await new Promise(setImmediate);
    }
    console.log(readFileSync("ring").every((byte) => byte === 1));`,
    { flags: ["--expose-gc"] },
  );
  expect(result).toMatchObject({ status: 0, stdout: "true\n" });
});

test.runIf(linux)("reserving fills the holes of a sparse file and keeps its content", () => {
  const file = join(project({ ring: "kept" }), "ring");
  const fd = openSync(file, "r+");
  ftruncateSync(fd, 700_000);
  reserve(fd, 1_000_000);
  expect(fstatSync(fd).blocks * 512).toBeGreaterThanOrEqual(1_000_000);
  expect(readFileSync(file, "latin1") === "kept".padEnd(1_000_000, "\0")).toBe(true);
  closeSync(fd);
});

test.runIf(linux)("a lock excludes other descriptors until its own is closed", () => {
  const file = join(project({ ring: "" }), "ring");
  const [first, second] = [openSync(file, "r+"), openSync(file, "r+")];
  expect([tryLock(first), tryLock(second)]).toEqual(["locked", "busy"]);
  closeSync(first);
  expect(tryLock(second)).toBe("locked");
  closeSync(second);
});
