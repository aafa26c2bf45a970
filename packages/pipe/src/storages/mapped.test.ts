import { spawnSync } from "node:child_process";
import { closeSync, fstatSync, ftruncateSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, run, runModule } from "../../../../test/support/process.ts";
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

const PRIVATE_MOUNTS = ["--map-root-user", "--mount", "sh", "-c"];
const canMount = linux && spawnSync("unshare", [...PRIVATE_MOUNTS, "mount -t tmpfs none /mnt"]).status === 0;

test.runIf(canMount).each([
  ["a plain hole", "head -c 1M /dev/zero > disk/ballast"],
  ["a hole that preallocated space hides", "fallocate --keep-size -o 1M -l 1M disk/ring"],
])("mapping %s on a full disk gives an error, not SIGBUS", async (_name, fill) => {
  const cwd = project({
    "main.mjs": `import { mappedFileRingBuffer } from "@logweave/pipe";
    try { mappedFileRingBuffer("disk/ring", 1 << 20).write(new Uint8Array(1 << 20)); } catch (error) { console.log(error.code); }`,
  });
  const script = `mkdir disk && mount -t tmpfs -o size=1500k none disk && truncate -s 1M disk/ring && ${fill} && "$0" main.mjs`;
  const result = await run([...PRIVATE_MOUNTS, script, process.execPath], { cwd, program: "unshare" });
  expect(result).toMatchObject({ status: 0, stdout: "ENOSPC\n" });
});

test.runIf(linux)("a lock excludes other descriptors until its own is closed", () => {
  const file = join(project({ ring: "" }), "ring");
  const [first, second] = [openSync(file, "r+"), openSync(file, "r+")];
  expect([tryLock(first), tryLock(second)]).toEqual(["locked", "busy"]);
  closeSync(first);
  expect(tryLock(second)).toBe("locked");
  closeSync(second);
});
