export const dynamic = "force-dynamic";

export function GET() {
  console.log("order placed", { sku: "teapot" });
  console.warn("only 2 left of teapot");
  console.error("payment failed", new Error("card declined"));
  return new Response("ok");
}
