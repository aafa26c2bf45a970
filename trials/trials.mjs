// The applications, how each is started and visited, and how to read its plain output.

/**
 * @typedef {object} Trial
 * @property {string} name
 * @property {string} app Its folder in apps/.
 * @property {string} [build] A shell command that runs first, without logweave.
 * @property {string} command
 * @property {Record<string, string>} [env]
 * @property {{ ready: RegExp, paths: string[], edit?: string, last: RegExp }} [server] What it prints when it can be visited,
 *   the paths to visit, a file to change after that, and what it prints last. Without this, the application ends by itself.
 * @property {RegExp} [prefix] What comes before a message, with the level as a group of that name.
 * @property {RegExp} [continues] Lines that belong to the event before them, beside stack frames.
 * @property {Record<string, string>} [levels] The true levels of events that print none, by the start of their text.
 */

const nest = {
  app: "nest",
  build: "nest build",
  command: "node dist/main.js",
  server: { ready: /successfully started/, paths: ["/order", "/fail"], last: /no such order/ },
  prefix: /^\[Nest\] \d+ +- .*? [AP]M +(?<level>\w+) \[\w+\] /,
  continues: /^Error: /,
};

const consoleLevels = { "only 2 left": "warn", "payment failed": "error", "refund failed": "error" };

const next = {
  app: "next",
  server: { ready: /Ready in/, paths: ["/order", "/fail"], last: /no such order/ },
  prefix: /^(?<level>[✓⚠⨯○]) /,
  // The source lines that `next dev` shows under a stack.
  continues: /^[> ] +\d* \|/,
  levels: consoleLevels,
};

const pm2 = {
  app: "pm2",
  // With this file, pm2 does not take its start for an install, and looks for no update.
  build: "mkdir home && touch home/touch",
  prefix: /^\S+: PM2 (?<level>\w+): /,
  levels: consoleLevels,
};

/**
 * The applications for the `sh trial` blocks of docs/recipes.md, by heading. The command and its output are the page's.
 * `stop` is a shell command that ends what the recipe leaves running.
 * @type {Record<string, Pick<Trial, "app" | "build" | "server"> & { stop?: string }>}
 */
export const recipes = {
  Watchers: {
    app: "tsx",
    server: { ready: /listening/, paths: ["/order"], edit: "index.ts", last: /listening.*listening/s },
  },
  NestJS: { app: nest.app, server: nest.server },
  "Next.js": next,
  pm2: { ...pm2, server: { ready: /listening/, paths: ["/order"], last: /refund failed/ }, stop: "pm2 kill" },
};

/** @type {Trial[]} */
export const trials = [
  { ...nest, name: "NestJS, text" },
  { ...nest, name: "NestJS, json", env: { NEST_JSON: "1" } },
  { ...nest, name: "nest start", build: undefined, command: "nest start" },
  { ...next, name: "next dev", command: "next dev -H 127.0.0.1" },
  { ...next, name: "next start", build: "next build", command: "next start -H 127.0.0.1" },
  {
    name: "Nitro with consola",
    app: "nitro",
    build: "nitro build",
    command: "node .output/server/index.mjs",
    env: { HOST: "127.0.0.1" },
    server: { ready: /Listening/, paths: ["/order", "/fail"], last: /no such order/ },
    prefix: /^(?:\[\w+\] )? ?(?<level>ℹ|WARN|ERROR|FATAL) +/,
    continues: /^ +(no such order|\[cause\])/,
  },
  {
    name: "Node-RED",
    app: "node-red",
    command: "node-red --userDir . --settings settings.js",
    server: { ready: /Started flows/, paths: ["/order"], last: /kaboom/ },
    prefix: /^\d+ \w+ [\d:]+ - \[(?<level>\w+)\] ?(?:\[function:\w+\] )?/,
    continues: /^(Welcome to|=+$)/,
  },
  {
    name: "verdaccio",
    app: "verdaccio",
    command: "verdaccio --config config.yaml --listen 127.0.0.1:$PORT",
    server: {
      ready: /http address/,
      paths: ["/-/ping", "/missing", "/private-teapot"],
      last: /authorization required/,
    },
    prefix: /^(?:\(node:\d+\) )?(?<level>info|http|warn|error|Warning)(?::| +[-<]--?>?) /,
    continues: /^\(Use `node --trace-warnings/,
  },
  {
    name: "bunyan server",
    app: "bunyan",
    command: "node server.cjs",
    server: { ready: /listening/, paths: ["/order"], last: /db is gone/ },
  },
  {
    name: "bundle of pino, winston and debug",
    app: "bundle",
    build: "esbuild app.mjs --bundle --minify --platform=node --outfile=out.cjs",
    command: "node out.cjs",
    env: { DEBUG: "db:*" },
    prefix: /^\S+Z (?:(?<level>\w+): |db:pool )/,
    levels: { "2 idle": "debug" },
  },
  {
    ...pm2,
    name: "pm2, fork",
    command: "pm2-runtime start server.cjs",
    server: { ready: /listening/, paths: ["/order"], last: /refund failed/ },
  },
  {
    ...pm2,
    name: "pm2, cluster",
    command: "pm2-runtime start server.cjs -i 2",
    server: { ready: /listening.*listening/s, paths: ["/order"], last: /refund failed/ },
  },
  {
    name: "tsx watch",
    app: "tsx",
    command: "tsx watch index.ts",
    server: { ready: /listening/, paths: ["/order"], last: /card declined/ },
    levels: consoleLevels,
  },
  {
    name: "npm script with Python's logging",
    app: "python",
    command: "npm start",
    prefix: /^[\d :,-]+ - [\w.]+ - (?<level>\w+) - /,
    // npm's banner is one call.
    continues: /^(Traceback| +\S|ValueError: |> python3)/,
  },
];
