import fc from "fast-check";
import { expect, it } from "vitest";
import { History } from "./history.ts";

it("keeps the latest entries whole, as many as the count and the size allow", () => {
  const line = fc.string({ unit: fc.constantFrom("a", "b", "é", "😀"), minLength: 1, maxLength: 6 });
  const property = fc.property(fc.array(line, { size: "medium" }), fc.integer({ min: 1, max: 20 }), (lines, count) => {
    const history = new History(count, 100);
    for (const line of lines) history.add(line);
    const kept = lines.slice(history.first);
    expect(kept.map((_, index) => history.at(history.first + index))).toEqual(kept);
    expect(kept.length).toBeLessThanOrEqual(count);
    // Less than one entry's room is lost at the end of the ring, and less than another before the oldest.
    if (kept.length < Math.min(count, lines.length)) expect(Buffer.byteLength(kept.join(""))).toBeGreaterThan(52);
  });
  fc.assert(property, { seed: 4 });
});
