export { httpBinder } from "./capture/binder.ts";
export { requestIdOf } from "./capture/request.ts";
