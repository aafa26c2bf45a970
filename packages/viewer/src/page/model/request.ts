import { queryTerm } from "@logweave/query";
import { fieldAt, isScalar, nameOf, requestIdOf, type Scalar } from "./fields.ts";
import type { Row } from "./row.ts";

/** The query for all records of the row's request, if it belongs to one. `rows` are all that the page holds. */
export function requestQuery(row: Row, rows: readonly Row[]): string | undefined {
  const { record } = row.entry;
  const id = requestIdOf(record);
  if (id === undefined) return undefined;
  const name = nameOf(id);
  const terms = [queryTerm(id.path, id.value as Scalar)];
  // Fastify and pino-http count from 1 in every process. The other ids stay the same from one process to the next.
  if (name === "reqId" || name === "req.id") {
    const sameId = rows.map(({ entry }) => entry.record).filter((other) => fieldAt(other, name)?.value === id.value);
    for (const key of ["hostname", "pid"]) {
      const own = record[key];
      const differs = sameId.some((other) => other[key] !== undefined && other[key] !== own);
      if (differs && isScalar(own)) terms.push(own === undefined ? `-${key}=*` : queryTerm([key], own));
    }
  }
  return terms.join(" ");
}
