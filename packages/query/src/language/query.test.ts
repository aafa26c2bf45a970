import { compileQuery, QueryError, queryTerm } from "@logweave/query";
import fc from "fast-check";
import { expect, test } from "vitest";

const records = {
  ok: {
    time: "2026-03-01T10:00:00.000Z",
    level: "INFO",
    logger: "http",
    msg: "request completed",
    req: { method: "GET", url: "/healthz" },
    res: { statusCode: 200 },
  },
  failed: {
    time: "2026-03-02T10:00:00.000Z",
    level: "SEVERE",
    logger: "http",
    msg: "request failed",
    req: { method: "POST", url: "/api/orders?id=7" },
    res: { statusCode: 500 },
    err: new TypeError("no price"),
  },
  slow: {
    time: "2026-03-03T10:00:00.000Z",
    level: "WARNING",
    logger: "db.pool",
    msg: "Slow query in save(order)",
    ms: "1250",
    tags: ["a", "b"],
    "http.route": "/x",
    items: [{ sku: "k1" }, { sku: "k2" }],
    user: null,
  },
  audit: { level: "AUDIT", logger: "dbx", msg: "it's done", ok: true },
};

test.each([
  ["", "ok failed slow audit"],
  ["REQUEST", "ok failed"],
  ["request failed", "failed"],
  ['"query in"', "slow"],
  ["'query in'", "slow"],
  ['"in query"', ""],
  ["it's", "audit"],
  ["-healthz", "failed slow audit"],
  ["-/healthz -/api/orders", "slow audit"],
  ["NOT (request OR slow)", "audit"],
  ["(save(order))", "slow"],
  ["price", "failed"],
  ["statusCode", "ok failed"],
  ["level", ""],
  ["2026", ""],
  ["/api/orders?id=7", "failed"],
  ["/^request (c|x)/", "ok"],
  ["/SLOW/", ""],
  ["/SLOW/i", "slow"],
  ["res.statusCode=500", "failed"],
  ["res.statusCode == 500.0", "failed"],
  ["res.statusCode=50", ""],
  ["res.statusCode=5*", "failed"],
  ["res.statusCode>=500 logger=http -healthz", "failed"],
  ["res.statusCode<500", "ok"],
  ["res.statusCode!=500", "ok slow audit"],
  ["res=*", "ok failed"],
  ["-res=*", "slow audit"],
  ["req.method=get", "ok"],
  ["req.url=/healthz", "ok"],
  ["req.url~/^\\/api/", "failed"],
  ["req.url~^/API", "failed"],
  ['msg~"^slow \\w+"', "slow"],
  ["msg!~request", "slow audit"],
  ["req~orders", "failed"],
  ["ms>1000", "slow"],
  ["tags=b", "slow"],
  ["tags[0]=b", ""],
  ["items.sku=k2", "slow"],
  ["items[1].sku=k2", "slow"],
  ["http.route=/x", "slow"],
  ['["http.route"]=/x', "slow"],
  ["user=null", "slow"],
  ["ok=true", "audit"],
  ["constructor=*", ""],
  ["err.name=TypeError err.message~price", "failed"],
  ["logger=db", "slow"],
  ["logger=db:pool", "slow"],
  ["level=error", "failed"],
  ["level=audit", "audit"],
  ["level>=warn", "failed slow"],
  ["time>=2026-03-02T00:00Z time<2026-03-03T00:00Z", "failed"],
  ["healthz OR logger=db AND slow", "ok slow"],
  ["(healthz || price) && req.method=POST", "failed"],
])("%s", (query, expected) => {
  const matches = compileQuery(query);
  expect(
    Object.entries(records)
      .flatMap(([name, record]) => (matches(record) ? [name] : []))
      .join(" "),
  ).toBe(expected);
});

test.each([
  ['"user=kim left"', true],
  ["ID=7", true],
  ["id!=7", false],
  ["-(id=7 OR x)", false],
  ["d=7", false],
  ["user=ki", false],
  ["n=2", false],
  ["/^user/", true],
])("with the text that a reader sees, %s gives %s", (query, expected) => {
  const record = { msg: "user=kim left, n=2", n: 1, req: { id: 7 } };
  expect(compileQuery(query)(record, undefined, "user=kim left, n=2\nn=1\nreq={id=7}")).toBe(expected);
});

test("a level of the application's own ranks by its value", () => {
  expect(compileQuery("level>warning")(records.audit, 950)).toBe(true);
});

test.each([
  ['a "b c', 3, "quote is never closed"],
  ["a (b", 3, "never closed"],
  ["a b)", 4, "never opened"],
  ["a OR", 5, "Expected a word"],
  ["OR a", 1, "Expected a word"],
  ["()", 2, "Expected a word"],
  ["status>=", 9, "Expected a value after >="],
  ["status>>5", 8, "Expected a value after >"],
  ["status=>5", 7, "Write >="],
  ["status>high", 8, "number or a date"],
  [">= 5", 1, "field's name"],
  ["level>=loud", 8, "Expected a level"],
  ["a msg~/(/", 7, "Invalid regular expression"],
  ["(".repeat(60), 52, "nested"],
])("%s is wrong at column %i", (query, column, problem) => {
  expect(() => compileQuery(query)).toThrow(
    expect.objectContaining({ column, message: expect.stringContaining(problem) }),
  );
  expect(() => compileQuery(query)).toThrow(`column ${column}`);
});

test("any text is a query, or a QueryError with a column inside it", () => {
  const piece = fc.constantFrom(..."ab1.=<>~!-()\"'/\\[]* ", " OR ", "NOT ", "level", "time");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 16 }), (pieces) => {
      const query = pieces.join("");
      try {
        for (const record of Object.values(records)) expect(compileQuery(query)(record)).toBeTypeOf("boolean");
      } catch (error) {
        if (!(error instanceof QueryError)) throw error;
        expect(error.column).toBeGreaterThanOrEqual(1);
        expect(error.column).toBeLessThanOrEqual(query.length + 1);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("queryTerm finds the value that it was made from", () => {
  const value = fc.oneof(fc.string({ unit: "binary" }), fc.string(), fc.integer(), fc.boolean(), fc.constant(null));
  fc.assert(
    fc.property(fc.array(fc.string(), { minLength: 1, maxLength: 3 }), value, (path, leaf) => {
      const recordOf = (found: unknown) => path.reduceRight((inner, key) => ({ [key]: inner }), found) as never;
      const matches = compileQuery(queryTerm(path, leaf));
      expect([matches(recordOf(leaf)), matches(recordOf(`${leaf}x`))]).toEqual([true, false]);
    }),
    { seed: 2, numRuns: 500 },
  );
});
