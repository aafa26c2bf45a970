import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { packages } from "../scripts/packages.mjs";
import { command, root, run, runModule } from "./support/process.ts";

// What programs may rely on. A name may be added to this list, and never removed from it.
const promised = JSON.parse(readFileSync(join(root, "test/fixtures/api.json"), "utf8"));

const entries = packages
  .filter(({ folder }) => folder !== "cli")
  .flatMap(({ manifest }) => Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)))
  .filter((entry) => !/\.json$|\/internal$/.test(entry));

/** Each export's name, with the members of a class as `Class.static` and `Class#method`. */
async function exported(specifiers: string[], flags: string[] = []) {
  const source = `
    const all = {};
    for (const entry of ${JSON.stringify(specifiers)}) {
      all[entry] = Object.entries(await import(entry)).flatMap(([name, value]) => {
        const names = [name];
        if (!/^class\\b/.test(typeof value === "function" ? String(value) : "")) return names;
        names.push(...Object.getOwnPropertyNames(value).filter((key) => !["length", "name", "prototype"].includes(key)).map((key) => name + "." + key));
        // Inherited methods count only where no exported class stands between.
        const hidden = ["Logger", "JsonRenderer"].includes(name) ? Object.getOwnPropertyNames(Object.getPrototypeOf(value.prototype)) : [];
        return names.concat([...Object.getOwnPropertyNames(value.prototype), ...hidden].filter((key) => key !== "constructor").map((key) => name + "#" + key));
      }).sort();
    }
    console.log(JSON.stringify(all));`;
  return JSON.parse((await runModule(source, { flags })).stdout);
}

it("exports the promised names, and no others", async () => {
  expect(await exported(entries)).toEqual(promised.exports);
});

it("exports the promised types", () => {
  const typesIn = (file: string) => {
    const lists = readFileSync(file, "utf8").matchAll(/^export (type )?\{([^}]*)}/gm);
    return [...lists].flatMap(([, all, list]) => list.match(all ? /\w+/g : /(?<=\btype )\w+/g) ?? []);
  };
  const found = packages.map(({ path, manifest }) => {
    const files = readdirSync(join(path, "src")).filter((name) => /(?<!\.test|internal)\.ts$/.test(name));
    return [manifest.name, files.flatMap((name) => typesIn(join(path, "src", name))).sort()];
  });
  expect(Object.fromEntries(found)).toEqual(promised.types);
});

it("exports the promised names to browsers", async () => {
  const names: string[] = (await exported(["@logweave/core"], ["--conditions=browser"]))["@logweave/core"];
  expect(names.filter((name) => /^\w+$/.test(name))).toEqual(promised.browser);
});

it.each(["run", "show", "level", "dump", "loggify"])("logweave %s has the promised flags", async (name) => {
  const { stdout } = await run([command, name, "--help"]);
  const described = stdout.split("\n").filter((line) => /^ +-/.test(line));
  expect(described.flatMap((line) => line.split(/(?<=\S) {2}/)[0].match(/(?<![\w-])--?[a-z][a-z-]*/g)).sort()).toEqual(
    promised.flags[name],
  );
});

it("repeats the packages' third-party dependencies at the root, as a git install needs", () => {
  const read = (path: string) => JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
  for (const kind of ["dependencies", "optionalDependencies"]) {
    const outside = packages
      .flatMap(({ path }) => Object.entries(read(path)[kind] ?? {}))
      .filter(([name]) => !name.startsWith("@logweave/"));
    expect(read(root)[kind]).toMatchObject(Object.fromEntries(outside));
  }
});
