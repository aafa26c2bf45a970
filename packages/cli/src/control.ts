// An entry of its own, so that the preload loads the control socket only when asked to.
export { startControl } from "./control/server.ts";
