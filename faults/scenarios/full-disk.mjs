import { collect } from "../harness/destinations.mjs";
import { launch, newFolder, produce } from "../harness/producer.mjs";
import { rowOf, Unavailable } from "../harness/row.mjs";

const MB = 1024 * 1024;

/** A tmpfs that only this command sees. What it holds at the end is copied out, since it vanishes with the command. */
const SCRIPT = `disk=$1 copy=$2; mount -t tmpfs -o "size=$3" none "$disk" || exit 1; shift 3
"$@"; status=$?; rm -f "$disk/ballast"; cp -R "$disk/." "$copy"; exit $status`;

/**
 * @param {number} diskBytes
 * @param {string} folder
 * @param {string} copy
 */
function onSmallDisk(diskBytes, folder, copy) {
  return ["unshare", "--map-root-user", "--mount", "sh", "-c", SCRIPT, "sh", folder, copy, String(diskBytes)];
}

/**
 * @param {import("../harness/producer.mjs").Plan} plan
 * @param {{ diskBytes?: number, stalled?: boolean }} [conditions]
 */
async function suffer(plan, { diskBytes = 128 * MB, stalled = false } = {}) {
  const [folder, copy] = [newFolder(), newFolder()];
  const app = produce({ ...plan, folder, diskBytes }, [...onSmallDisk(diskBytes, folder, copy), process.execPath]);
  if (stalled) await app.reach(plan.count ?? 0);
  const result = await app.result();
  collect(copy, result.tally);
  return result;
}

/** A real file system that fills up. @type {import("../harness/row.mjs").Scenario} */
export async function* fullDisk(short) {
  const probe = await launch([...onSmallDisk(MB, newFolder(), newFolder()), "true"]).closed;
  if (probe.ending !== 0) throw new Unavailable(`cannot mount a private tmpfs: ${probe.stderr || probe.ending}`);

  const forAWhile = /** @type {const} */ ({ count: 12_000, steps: { 1000: "fill", 11000: "free" } });
  const forGood = /** @type {const} */ ({ count: 12_000, steps: { 1000: "fill" } });
  const forLong = /** @type {const} */ ({ count: 52_000, length: 1000, steps: { 1000: "fill", 51000: "free" } });
  for (const destination of /** @type {const} */ (["fileSink", "FileHandler"])) {
    const cells = (/** @type {string} */ when) => ({ Destination: destination, "The disk is full": when });
    yield rowOf(cells("for 2 MB of records"), await suffer({ destination, ...forAWhile }));
    if (!short) yield rowOf(cells("for 60 MB"), await suffer({ destination, ...forLong }), { lost: "reported" });
    yield rowOf(cells("until the exit"), await suffer({ destination, ...forGood }), { lost: "reported", torn: 1 });
  }
  yield rowOf(
    { Destination: "spooling(fileSink)", "The disk is full": short ? "for 2 MB of records" : "for 60 MB" },
    await suffer({ destination: "spooling(fileSink)", ...(short ? forAWhile : forLong), ending: "close" }),
  );
  for (const destination of /** @type {const} */ (["flightRecorder", "flightRecorder, not mapped"])) {
    yield rowOf(
      { Destination: destination, "The disk is full": "until the exit" },
      await suffer({ destination, ...forGood }),
    );
  }
  const destination = "spooling(consoleSink)";
  const result = await suffer({ destination, count: 20_000, length: 1000 }, { diskBytes: 16 * MB, stalled: true });
  yield rowOf({ Destination: destination, "The disk is full": "after 16 MB of backlog" }, result, { lost: "reported" });

  const refused = await suffer({ destination: "flightRecorder", count: 1 }, { diskBytes: MB });
  yield {
    cells: { Destination: "flightRecorder", "The disk is full": "at set-up, which throws", Logged: refused.returned },
    promises: { "the error names the cause": refused.ending === 1 && /Cannot record to .*ENOSPC/.test(refused.stderr) },
    stderr: refused.stderr,
  };
}
