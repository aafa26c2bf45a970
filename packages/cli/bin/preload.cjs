// NODE_OPTIONS gives this file to every Node process below a command. One that is too old for logweave runs as usual.
try {
  if (process.features.require_module && "getBuiltinModule" in process) require("../dist/register.cjs");
} catch (error) {
  // So does one that may not read logweave's files, under Node's permission model.
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  if (code !== "ERR_ACCESS_DENIED")
    process.stderr.write(`logweave: process ${process.pid} is not captured: ${message}\n`);
}
