// An entry of its own, so that tests can start the control socket without the preload.
export { startControl } from "./control/server.ts";
