import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packages } from "../scripts/packages.mjs";

const PUBLIC = ["@logweave/core", "@logweave/core/bridge", "@logweave/parse"];

it.each(packages.filter(({ folder }) => folder.startsWith("bridge-")))(
  "$folder uses public parts alone",
  ({ path }) => {
    const files = readdirSync(join(path, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
      /(?<!\.test)\.ts$/.test(name),
    );
    const imported = files.flatMap(
      (name) => readFileSync(join(path, "src", name), "utf8").match(/(?<=from ")@logweave[^"]+/g) ?? [],
    );
    expect(imported).toContain("@logweave/core/bridge");
    expect(imported.filter((name) => !PUBLIC.includes(name))).toEqual([]);
  },
);
