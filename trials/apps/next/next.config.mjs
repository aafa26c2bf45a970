import { join } from "node:path";

export default {
  agentRules: false,
  // No check for updates.
  experimental: { agentUpgrade: false, cpus: 1 },
  turbopack: { root: join(import.meta.dirname, "../..") },
};
