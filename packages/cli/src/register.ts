// The preload: node --import logweave/register app.js
import { loadBundle } from "./bundle/load-bundle.ts";

loadBundle("register").register(import.meta.url);
