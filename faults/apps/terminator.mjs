// Runs the producer in a worker, and terminates that as soon as it says that it has logged everything.
import { Worker } from "node:worker_threads";
import { destinations } from "../harness/destinations.mjs";

const argv = process.argv.slice(2);
/** @type {import("../harness/producer.mjs").FullPlan} */
const plan = JSON.parse(argv[0] ?? "");
if (plan.destination && plan.worker === "main thread logs too") destinations[plan.destination](plan);
const worker = new Worker(new URL("producer.mjs", import.meta.url), { argv });
worker.on("message", () => worker.terminate());
