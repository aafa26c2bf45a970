import { spawn } from "node:child_process";
import { warn } from "@logweave/core/bridge";
import { reasonOf } from "@logweave/core/internal";

const OPENERS: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Opens the address with the program that BROWSER names, or the system's. `failed` is called if that does not work. */
export function openBrowser(url: string, failed: () => void): void {
  const { BROWSER } = process.env;
  const [program, ...options] = BROWSER ? [BROWSER] : (OPENERS[process.platform] ?? ["xdg-open"]);
  const fail = (cause: unknown): void => {
    warn(`the viewer could not open a browser: ${reasonOf(cause)}`);
    failed();
  };
  try {
    spawn(program, [...options, url], { stdio: "ignore", detached: true })
      .on("error", fail)
      .on("exit", (code) => code && fail(`${program} exited with code ${code}`))
      .unref();
  } catch (error) {
    fail(error);
  }
}
