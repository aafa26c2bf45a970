import { consola } from "consola";

consola.wrapAll();

export default function order() {
  consola.info("order placed");
  consola.withTag("stock").warn("only 2 left of teapot");
  console.error(new Error("payment declined"));
  consola.fatal("db is gone");
  return "ok";
}
