// Reports the milliseconds from the start of the process to the application's first line.
const value = performance.now();
process.getBuiltinModule("node:fs").writeSync(3, JSON.stringify({ value }));
