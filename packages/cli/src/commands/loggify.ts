import { parseArgs } from "node:util";
import { counted, reasonOf, singleLine } from "@logweave/core/internal";
import { type FilesOptions, loggifyFiles, type Summary } from "@logweave/loggify/files";
import { complain, USAGE } from "../options/complain.ts";

const HELP = `Usage: logweave loggify [options] INPUT              in place
       logweave loggify [options] INPUT OUTPUT
       logweave loggify [options] INPUT... FOLDER

Injects logging into JavaScript and TypeScript files, also in folders and in
zip or tgz archives, nested ones too. The result needs @logweave/core to run.

  --rule RULE       add a rule; the last one that applies decides (repeatable)
  --selector GLOB   only these files, such as 'src/**~**.test.js' (repeatable)
  --keep            keep each file that is replaced, as .NAME.orig
  --out PATH        write there; every other argument is an input
  --in-place        every argument is an input, and is changed in place
  --config FILE     the JSON configuration (default: ./logweave.json)
  -h, --help        show this help

A RULE is ACTION[,ACTION]...=LEVEL[:EXPRESSION]
  ACTION       ALL, or ALOAD ARITH ASTORE CAST CATCH CLINIT CONST CONVERT ENTRY
               GET INSTANCEOF INVOKE LENGTH LOAD NEW PUT RESULT RETURN STORE
               SWITCH THROW
  LEVEL        OFF FATAL SEVERE WARNING INFO CONFIG FINE FINER FINEST
  EXPRESSION   such as: class =* "shop.*" && !(method == "add" || line > 90)
               over action, source, line, class, classAccess, method,
               methodAccess, type, classAndField and variable
By default ENTRY, RETURN, THROW and names that end in __ are FINER.

The exit status is 1 if a file could not be loggified, and 2 for bad usage.
`;

/** How long a run is silent, and how often it then reports to a terminal and to a log. */
const PROGRESS_MILLIS = { quiet: 1000, terminal: 100, log: 5000 };

/** `logweave loggify`. Gives the exit status. */
export async function loggifyCommand(args: string[]): Promise<number> {
  const progress = progressOn(process.stderr);
  let summary: Summary;
  try {
    const request = parse(args);
    if (request === "help") {
      process.stdout.write(HELP);
      return 0;
    }
    summary = await loggifyFiles(request.inputs, { ...request.options, onProgress: progress.show });
  } catch (error) {
    progress.clear();
    complain(reasonOf(error).replace(/\. To specify .*/s, " (see logweave loggify --help)"));
    return USAGE;
  }
  progress.clear();
  const { loggified, points, already, failures } = summary;
  for (const { file, reason } of failures) complain(`${file}: ${reason}`);
  const parts = [
    `Loggified ${counted(loggified, "file")} (${counted(points, "point")})`,
    ...(already > 0 ? [`${already} loggified already`] : []),
    ...(failures.length > 0 ? [`${failures.length} failed`] : []),
  ];
  process.stdout.write(`${parts.join(", ")}\n`);
  return failures.length > 0 ? 1 : 0;
}

function parse(args: string[]): "help" | { inputs: string[]; options: FilesOptions } {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const { values, positionals } = parseArgs({
    // The Java tool spells its options with one dash.
    args: args.map((arg, index) => (index < end ? arg.replace(/^-(rule|selector|keep|help)(?==|$)/, "--$1") : arg)),
    options: {
      rule: { type: "string", multiple: true },
      selector: { type: "string", multiple: true },
      keep: { type: "boolean" },
      out: { type: "string" },
      "in-place": { type: "boolean" },
      config: { type: "string" },
      help: { type: "boolean", short: "h" },
    },
    allowPositionals: true,
  });
  if (values.help) return "help";
  if (values["in-place"] && values.out !== undefined) throw new Error("give either --in-place or --out");
  const implicit = positionals.length > 1 && !values["in-place"] && values.out === undefined;
  const out = implicit ? positionals.pop() : values.out;
  const { rule: rules, selector: selectors, keep, config } = values;
  return { inputs: positionals, options: { rules, selectors, keep, config, out, overwrite: !implicit } };
}

/** Reports on a run once it has become long: on a terminal in one line that is overwritten, otherwise now and then. */
export function progressOn(
  stream: Pick<NodeJS.WriteStream, "write" | "isTTY" | "columns">,
  clock: () => number = Date.now,
): { show: NonNullable<FilesOptions["onProgress"]>; clear(): void } {
  let due = clock() + PROGRESS_MILLIS.quiet;
  let shown = false;
  return {
    show({ file, done, total }) {
      if (clock() < due) return;
      due = clock() + (stream.isTTY ? PROGRESS_MILLIS.terminal : PROGRESS_MILLIS.log);
      shown = true;
      const line = `${done} of ${total} files done; now ${singleLine(file)}`;
      stream.write(stream.isTTY ? `\r\x1b[K${line.slice(0, (stream.columns || 80) - 1)}` : `${line}\n`);
    },
    clear() {
      if (shown && stream.isTTY) stream.write("\r\x1b[K");
    },
  };
}
