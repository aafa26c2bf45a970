import { deliver, isDelivering, requireSink, type Sink } from "../delivery/sink.ts";
import { message } from "../record/log-record.ts";
import { insideCall, openCall } from "../record/open-calls.ts";
import { type Decorator, decorator } from "./decorator.ts";
import { type Intercepted, intercept } from "./interception.ts";
import { Invocation, Outcome } from "./invocation.ts";
import { originalOf } from "./originals.ts";
import { PromiseWatcher, type Result } from "./promise-watcher.ts";

/**
 * Wraps objects and functions in proxies that log each call, and then its result or what it threw.
 *
 * A promise is logged when it settles. These are instead returned untouched and logged at once: thenables, subclasses
 * of Promise, and promises that have properties of their own, stand in a public field, or existed before the call.
 *
 * A call to a method that is not declared `async` turns on V8's promise hook, which slows other promises. The hook
 * stays on for that turn of the event loop, or until the method's promise settles.
 */
export function invocationDecorator(sink: Sink): Decorator {
  requireSink(sink, "invocationDecorator");
  return decorator((target) => {
    const settlements = new PromiseWatcher(originalOf(target));
    return intercept(target, (intercepted) => logCall(sink, settlements, intercepted));
  });
}

function logCall(sink: Sink, settlements: PromiseWatcher, intercepted: Intercepted): unknown {
  const { target, proxy, key, constructs, isAsync, args, proceed } = intercepted;
  /** An object that returns itself stays decorated for the rest of the chain. */
  const outward = (result: unknown): unknown => (result === target ? proxy : result);
  // A sink is at work, so the call is a renderer's rather than the application's.
  if (isDelivering()) return outward(proceed());

  const call = openCall();
  const invocation = new Invocation(originalOf(target), constructs ? "new" : key, args.map(originalOf), call);
  const end = (kind: Outcome["kind"], value: unknown): void => {
    call.open = false;
    deliver(sink, message(new Outcome(kind, originalOf(value), invocation)));
  };
  const returned = (value: unknown): unknown => {
    end("returned", value);
    return outward(value);
  };

  deliver(sink, message(invocation));
  let result: Result;
  try {
    result = settlements.call(() => insideCall(call, proceed), isAsync);
  } catch (error) {
    end("thrown", error);
    throw error;
  }
  if (!result.follows) return returned(result.value);
  return settlements.follow(result.value, returned, (reason) => end("thrown", reason));
}
