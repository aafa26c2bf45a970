// The entry of the server's thread.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { serve } from "./server/serve.ts";

serve(parentPort as MessagePort, workerData, (error) => {
  // This ends the thread, and reaches the application as its `error` event.
  throw error;
});
