import { composeSinks } from "../delivery/compose.ts";
import { isSink, type Sink } from "../delivery/sink.ts";
import { type Decorator, decorator, isDecorator } from "./decorator.ts";

/** Sends each record to every sink. One that fails is reported, and does not starve the others. */
export function compose(...sinks: Sink[]): Sink;
/** Applies every decorator, the last one first, so that the first is outermost. */
export function compose(...decorators: Decorator[]): Decorator;
export function compose(...members: (Sink | Decorator)[]): Sink | Decorator {
  const inTurn = (decorators: Decorator[]): Decorator =>
    decorator((target) => decorators.reduceRight((inner, next) => next.decorate(inner), target));
  // With no members it cannot be told which is meant, so the result is both.
  if (members.length === 0) return { ...composeSinks(), ...inTurn([]) };
  if (members.every(isSink)) return composeSinks(...members);
  if (members.every(isDecorator)) return inTurn(members);
  const odd = members.findIndex((member) => !isSink(member) && !isDecorator(member));
  const fault = odd < 0 ? "it was given some of each" : `argument ${odd + 1} is neither`;
  throw new TypeError(`compose needs a sink, or else a decorator, for every argument: ${fault}`);
}
