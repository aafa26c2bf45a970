// What a process leaves in the environment for the preload of its descendants, beside the options.

/** The names of the variables. */
export const Inherited = {
  /** Says which descendants print into the merged stream: see `role.ts`. */
  stdio: "LOGWEAVE_PARENT_STDOUT",
  /** Under a wrapper, the mark of its frames. Empty below pm2, which stores lines of JSON and passes them on. */
  mark: "LOGWEAVE_PARENT_MARK",
  /** Under a wrapper, those of its streams that are terminals, as in "stdout=80x24". */
  terminal: "LOGWEAVE_PARENT_TERMINAL",
  /** Set under a wrapper whose records go to a file or a handler, and not to its stdout or stderr. */
  notOnStdio: "LOGWEAVE_PARENT_ELSEWHERE",
  /** The folder through which levels and the configuration are shared. */
  folder: "LOGWEAVE_PARENT_FOLDER",
} as const;

/** Starts afresh, in a process that begins a stream of its own. */
export function forgetInherited(): void {
  for (const name of Object.values(Inherited)) delete process.env[name];
}
