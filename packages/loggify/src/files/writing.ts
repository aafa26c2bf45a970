import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";

/** Makes a file under another name and then moves it into place, so that it is never seen, or left, half written. */
function atomically(file: string, make: (temporary: string) => void): void {
  fs.mkdirSync(dirname(file), { recursive: true });
  const temporary = join(dirname(file), `.loggify-${randomBytes(6).toString("hex")}.tmp`);
  try {
    make(temporary);
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

export function writeFile(file: string, data: Buffer, mode: number): void {
  atomically(file, (temporary) => {
    fs.writeFileSync(temporary, data, { flag: "wx", mode: 0o600, flush: true });
    fs.chmodSync(temporary, mode);
  });
}

/** Copies a file, or a symbolic link as a link. */
export function copyFile(from: string, to: string): void {
  atomically(to, (temporary) => {
    if (fs.lstatSync(from).isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(from), temporary);
    else fs.copyFileSync(from, temporary);
  });
}

/** Copies `app.js`, if there is one, to `.app.js.orig`. */
export function keepOriginal(file: string): void {
  if (fs.existsSync(file)) copyFile(file, join(dirname(file), `.${basename(file)}.orig`));
}
