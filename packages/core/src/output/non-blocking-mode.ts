/**
 * Makes stdout or stderr non-blocking for the length of one write. The mode belongs to everyone who shares the
 * descriptor: `fs.writeFileSync(1, text)` fails unless it is blocking, and starting a child process makes it so.
 * Only Linux tells the present mode. Elsewhere the descriptor stays non-blocking, as it does after `console.log`.
 *
 * The writer thread runs this class from its source text, so it must use nothing outside itself but globals.
 */
export class NonBlockingMode {
  readonly fd: number;
  readonly fs: typeof import("node:fs");
  readonly text: Buffer;
  /** A descriptor for the file in which Linux shows the mode. */
  info: number | undefined;
  /** Node can set the mode only through a stream's handle. Null where there can be none. */
  handle: { setBlocking(blocking: boolean): void } | null | undefined;
  restore: boolean;

  constructor(fd: number) {
    this.fd = fd;
    this.fs = process.getBuiltinModule("node:fs");
    this.text = Buffer.alloc(64);
    this.restore = false;
    try {
      this.info = this.fs.openSync(`/proc/self/fdinfo/${fd}`, "r");
    } catch {
      // The mode stays unknown.
    }
  }

  enter(): void {
    const blocking = this.isBlocking();
    if (blocking !== false) this.setBlocking(false);
    this.restore = blocking === true;
  }

  leave(): void {
    if (this.restore) this.setBlocking(true);
  }

  isBlocking(): boolean | undefined {
    if (this.info === undefined) return undefined;
    try {
      const length = this.fs.readSync(this.info, this.text, 0, this.text.length, 0);
      const flags = /flags:\s*(\d+)/.exec(this.text.toString("latin1", 0, length))?.[1];
      return flags === undefined ? undefined : (Number.parseInt(flags, 8) & this.fs.constants.O_NONBLOCK) === 0;
    } catch {
      return undefined;
    }
  }

  setBlocking(blocking: boolean): void {
    try {
      // Not `process.stdout`, which has no handle in a worker, and which is the application's to make.
      if (this.handle === undefined) {
        const { Socket } = process.getBuiltinModule("node:net");
        this.handle = Reflect.get(new Socket({ fd: this.fd, readable: false, writable: true }).unref(), "_handle");
      }
      this.handle?.setBlocking(blocking);
    } catch {
      this.handle = null;
    }
  }
}
