export { httpBinder } from "./inward/binder.ts";
export { requestIdOf } from "./inward/request.ts";
