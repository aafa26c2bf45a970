// The preload as ordinary modules, for bundlers, which cannot follow register.ts to the file that it reads.
import { register } from "./preload/register.ts";

register("");
