// NODE_OPTIONS gives this file to every Node process below a command. One that is too old for logweave runs as usual.
if (process.features.require_module && typeof process.getBuiltinModule === "function") require("../dist/register.cjs");
