import fc from "fast-check";
import { expect, test } from "vitest";
import { patch } from "./patch.ts";

test("patches undone in any order leave the object as it was, and the rest in force meanwhile", () => {
  const orders = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  fc.assert(
    fc.property(orders, fc.boolean(), (order, inherited) => {
      const base = { calls: (): number[] => [] };
      const owner: typeof base = inherited ? Object.create(base) : { ...base };
      const before = Object.getOwnPropertyDescriptors(owner);
      const live = new Set([0, 1, 2, 3]);
      const undos = [...live].map((id) =>
        patch(owner, "calls", (inner) => () => [...inner(), ...(live.has(id) ? [id] : [])]),
      );
      for (const id of order) {
        live.delete(id);
        undos[id]?.();
        expect(owner.calls()).toEqual([...live]);
      }
      expect(Object.getOwnPropertyDescriptors(owner)).toEqual(before);
    }),
    { seed: 1 },
  );
});

test("undoing leaves another's wrapper in place", () => {
  const owner = { name: () => "original" };
  const undo = patch(owner, "name", (inner) => () => inner());
  const wrapped = owner.name;
  owner.name = () => `theirs, ${wrapped()}`;
  undo();
  expect(owner.name()).toBe("theirs, original");
});
