import { expect, test } from "vitest";
import { jdkAnswers } from "../../../../test/support/fresh-core.ts";
import { Handler, Logger, LogManager, type LogRecord } from "../index.ts";

interface Case {
  ops: [name: string, subject: string, first?: never, second?: never][];
  published: unknown[];
  answers: unknown[];
}

function filterOf(text: string | null): ((record: LogRecord) => boolean) | null {
  if (text === null) return null;
  const [kind, part = ""] = text.split(":");
  return ({ content }) => kind !== "none" && String(content ?? "").includes(part) === (kind === "contains");
}

test.each(jdkAnswers<Case>("hierarchy"))("the tree behaves as the JDK's: $id", ({ ops, ...expected }) => {
  const published: unknown[] = [];
  const answers: unknown[] = [];
  let closed: string[] = [];
  let index = 0;
  class Noting extends Handler {
    name = "";
    publish({ loggerName, level, content }: LogRecord): void {
      published.push([index, this.name, loggerName, level?.name, content]);
    }
    override close(): void {
      closed.push(this.name);
    }
  }
  const handlers = new Map<string, Noting>();
  const handler = (name = ""): Noting =>
    handlers.get(name) ?? (handlers.set(name, Object.assign(new Noting(), { name })).get(name) as Noting);
  const manager = LogManager.getLogManager();
  manager.reset();
  Logger.getLogger("").setFilter(null);
  Logger.getLogger("").setUseParentHandlers(true);

  for (const [at, [name, subject, first, second]] of ops.entries()) {
    index = at;
    const logger = () => Logger.getLogger(subject);
    const answer = (value: unknown) => answers.push([at, value ?? null]);
    const actions: Record<string, () => unknown> = {
      getLogger: logger,
      setLevel: () => logger().setLevel(first as never),
      setUseParentHandlers: () => logger().setUseParentHandlers(first as never),
      setFilter: () => logger().setFilter(filterOf(first as never)),
      addHandler: () => logger().addHandler(handler(first)),
      removeHandler: () => logger().removeHandler(handler(first)),
      setHandlerLevel: () => handler(subject).setLevel(first as never),
      setHandlerFilter: () => handler(subject).setFilter(filterOf(first as never)),
      log: () => logger().log(first as never, second),
      entering: () => logger().entering("C", "m", ...(first === undefined ? [] : [Array(first).fill("x")])),
      exiting: () => (first ? logger().exiting("C", "m", "x") : logger().exiting("C", "m")),
      throwing: () => logger().throwing("C", "m", new Error("x")),
      getParent: () => answer(logger().getParent()?.getName()),
      getLevel: () => answer(logger().getLevel()?.name),
      isLoggable: () => answer(logger().isLoggable(first as never)),
      getHandlers: () => answer((logger().getHandlers() as Noting[]).map((each) => each.name)),
      getUseParentHandlers: () => answer(logger().getUseParentHandlers()),
      reset() {
        closed = [];
        manager.reset();
        answer(closed.toSorted());
      },
    };
    (actions[name] as () => unknown)();
  }
  expect({ published, answers }).toEqual({ published: expected.published, answers: expected.answers });
});
