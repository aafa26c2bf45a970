// NODE_OPTIONS gives this file to every Node process below a command. One that is too old for logweave runs as usual.
if (process.features.require_module && typeof process.getBuiltinModule === "function") {
  const { emitWarning } = process;
  // Node 22.12 warns when an ES module is required.
  process.emitWarning = () => {};
  try {
    require("../dist/register.js");
  } finally {
    process.emitWarning = emitWarning;
  }
}
