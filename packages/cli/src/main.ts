// The command. Each subcommand is loaded only when it is asked for.
import { loadBundle } from "./bundle/load-bundle.ts";

const HELP = `Usage: logweave COMMAND [options]

  run SCRIPT|COMMAND      run an application, and merge all that it logs
  show [FILE...]          read log files or stdin: filter, merge, follow
  level PID [NAME=LEVEL]  list or set the levels of a process run with --control
  dump FILE               print the records in a flight recorder's file
  loggify PATH...         inject logging into files, folders or archives

  -h, --help              show this help; after a command, that command's
  -v, --version           show the version
`;

function version(): string {
  const manifest = process
    .getBuiltinModule("node:fs")
    .readFileSync(new URL("../package.json", import.meta.url), "utf8");
  return `${JSON.parse(manifest).version}\n`;
}

async function main([command, ...args]: string[]): Promise<number | undefined> {
  switch (command) {
    case "run":
      if (process.versions.pnp) await (await import("./bundle/pnp.ts")).importForPnp(args);
      return loadBundle("run").runCommand(args, version);
    case "show":
      return (await import("./commands/show.ts")).showCommand(args);
    case "level":
      return (await import("./commands/level.ts")).levelCommand(args);
    case "dump":
      return (await import("./commands/dump.ts")).dumpCommand(args);
    case "loggify":
      return (await import("./commands/loggify.ts")).loggifyCommand(args);
    case "help":
    case "--help":
    case "-h":
      if (args[0] !== undefined && !args[0].startsWith("-")) return main([args[0], "--help"]);
      process.stdout.write(HELP);
      return 0;
    case "--version":
    case "-v":
      process.stdout.write(version());
      return 0;
    default: {
      const { complain, USAGE } = await import("./options/complain.ts");
      const kind = command?.startsWith("-") ? "option" : "command";
      const problem = command === undefined ? "A command is needed" : `Unknown ${kind} ${command}`;
      complain(`${problem} (an application is started by logweave run; see logweave --help)`);
      return USAGE;
    }
  }
}

void main(process.argv.slice(2)).then((status) => {
  if (status !== undefined) process.exitCode = status;
});
