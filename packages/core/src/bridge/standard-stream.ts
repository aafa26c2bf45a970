const STANDARD = /^\/(?:dev\/std(?:out|err)|(?:dev|proc\/(?:self|thread-self))\/fd\/[12])$/;
const MAX_LINKS = 8;
const MAX_CACHED_PATHS = 1000;

const answers = new Map<string, boolean>();

/**
 * Whether a descriptor or path leads to this process's stdout or stderr: 1, `/dev/stdout`, `/dev/fd/2`, or a symbolic
 * link to one of those, as container images make. Each path is looked up once. Never throws.
 */
export function isStandardStream(destination: unknown): boolean {
  if (typeof destination !== "string") return destination === 1 || destination === 2;
  let answer = answers.get(destination);
  if (answer === undefined) {
    if (answers.size >= MAX_CACHED_PATHS) answers.clear();
    answer = leadsToStandardStream(destination);
    answers.set(destination, answer);
  }
  return answer;
}

function leadsToStandardStream(given: string): boolean {
  const { readlinkSync } = process.getBuiltinModule("node:fs");
  const { resolve } = process.getBuiltinModule("node:path");
  try {
    let path = resolve(given);
    for (let links = 0; links < MAX_LINKS; links++) {
      if (STANDARD.test(path.replace(`/proc/${process.pid}/`, "/proc/self/"))) return true;
      path = resolve(path, "..", readlinkSync(path));
    }
  } catch {
    // It is not a link.
  }
  return false;
}
