import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { jsonLines, project } from "../../../../test/support/process.ts";

const until = (check: () => void): Promise<void> => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function watched(text: string, byVariable = false) {
  const file = join(project({ "a.properties": text }), "a.properties");
  const core = await freshCore(byVariable ? { LOGWEAVE_CONFIG: file } : {});
  const log = core.Logger.getLogger("a.b");
  const reaches = (level: string) => until(() => expect(log.getEffectiveLevel().name).toBe(level));
  const complains = (text: string) => until(() => expect(core.stderr.at(-1)).toContain(text));
  return { ...core, file, log, reaches, complains };
}

test("edits apply, by writing or by rename; bad ones are reported and change nothing", async () => {
  const { watchConfiguration, Logger, file, log, reaches, complains } = await watched("a.level=FINE");
  watchConfiguration(file, { overrides: { loggers: { flag: "FINEST" } } });
  for (const level of ["FINER", "SEVERE"]) {
    writeFileSync(`${file}~`, `a.level=${level}\nflag.level=OFF`);
    renameSync(`${file}~`, file);
    await reaches(level);
  }
  const edits: [() => void, string][] = [
    [() => writeFileSync(file, "a.level=OFF\nb.level=LOUD"), "a.properties:2: b.level: Bad level"],
    [() => writeFileSync(file, ""), "the file is empty"],
    [() => rmSync(file), "the file has gone"],
  ];
  for (const [edit, complaint] of edits) {
    edit();
    await complains(complaint);
    expect([log, Logger.getLogger("flag")].map((each) => each.getEffectiveLevel().name)).toEqual(["SEVERE", "FINEST"]);
  }
  writeFileSync(file, "# nothing");
  await reaches("INFO");
});

test("LOGWEAVE_CONFIG's file is watched, and a mistake that it began with blocks no edit", async () => {
  const { file, reaches } = await watched("handlers=com.example.JavaOnly\n", true);
  writeFileSync(file, "a.level=FINE\nhandlers=com.example.JavaOnly\n");
  await reaches("FINE");
});

test("reloads lose no record, and open no second file", async () => {
  const { watchConfiguration, configure, file, log, reaches } = await watched("");
  const out = join(dirname(file), "logs/app.log");
  const text = (level: number) =>
    `a.level=${level}\nhandlers=~\n~.pattern=${out}\n~.formatter=JsonRenderer\n~.append=false\n~.limit=${level}000000`.replaceAll(
      /(?<=[=\n])~/g,
      "java.util.logging.FileHandler",
    );
  writeFileSync(file, text(1));
  watchConfiguration(file);
  let count = 0;
  const timer = setInterval(() => log.info(`${count++}`), 1);
  for (const level of [2, 3]) {
    writeFileSync(file, text(level));
    await reaches(`${level}`);
  }
  clearInterval(timer);
  configure({});
  expect(readdirSync(dirname(out))).toEqual(["app.log"]);
  expect(jsonLines(readFileSync(out, "utf8")).map(({ msg }) => Number(msg))).toEqual([...Array(count).keys()]);
});

test("under the lock only the key holder's watcher applies edits, and none does after unbind", async () => {
  const { watchConfiguration, LogManager, file, log, reaches, complains } = await watched("a.level=FINE");
  watchConfiguration(file);
  const manager = LogManager.getLogManager();
  const key = manager.lock();
  writeFileSync(file, "a.level=FINER");
  await complains("locked");
  const watcher = key.use(() => watchConfiguration(file));
  writeFileSync(file, "a.level=FINEST");
  await reaches("FINEST");
  watcher.unbind();
  writeFileSync(file, "a.level=OFF");
  // A second file, edited later, shows when the first would have been noticed.
  const other = join(dirname(file), "other.properties");
  writeFileSync(other, "a.level=FINEST");
  key.use(() => watchConfiguration(other));
  writeFileSync(other, "a.level=LOUD");
  await complains("LOUD");
  expect(log.getEffectiveLevel().name).toBe("FINEST");
});
