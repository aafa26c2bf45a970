// NODE_OPTIONS gives this file to every Node process below a command. One that is too old for logweave runs as usual.
try {
  // A launcher such as turbo may pass on NODE_OPTIONS alone. Its children must not begin streams of their own.
  const announced = process.env.LOGWEAVE_PARENT_STDOUT !== undefined;
  if (announced && process.features.require_module && "getBuiltinModule" in process) require("../dist/register.cjs");
} catch (error) {
  // So does one that may not read logweave's files, under Node's permission model.
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  if (code !== "ERR_ACCESS_DENIED")
    process.stderr.write(`logweave: process ${process.pid} is not captured: ${message}\n`);
}
