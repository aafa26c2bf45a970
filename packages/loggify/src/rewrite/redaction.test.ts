import { configure } from "@logweave/core";
import { afterEach, beforeEach, expect, test } from "vitest";
import { only, trace } from "../../test/support.ts";

beforeEach(() => void configure({ redact: { keys: ["password", "x-key", /token$/i], censor: "***" } }));
afterEach(() => void configure({}));

test("an argument is hidden by its parameter's name, whatever its type", () => {
  const source = `function login(user, password, { apiToken }, ...rest) {}
    login("ann", "s", { apiToken: 1234 }, { password: 5 });
    login(new Map([["Password", 6]]), Buffer.from("s"), { apiToken: new Set(["s"]) });`;
  expect(only("ENTRY", source).slice(1)).toEqual([
    'ENTRY  args=(user="ann", password="***", apiToken="***", rest=[{password: "***"}])',
    'ENTRY  args=(user=Map {"Password" => "***"}, password="***", apiToken="***", rest=[])',
  ]);
});

test("no point that names a secret shows its value", () => {
  const source = `class User { #token; constructor(password) { this.#token = password; this.password = this.#token } }
    let password = ["s3", "cret"].join(""), key = "x-key";
    const user = new User(password), o = {};
    o[key] = user.password; o["x-key"] = o[key]; o.accessToken = o['x-key'];
    ({ password } = user); password.length; password[0]; user.password.trim();
    try { throw Object.assign(new Error("no"), { body: { password: [password] } }) } catch {}`;
  const { records, messages } = trace(source, { rules: ["ALL=FINE", "RESULT=OFF:line == 2"] });
  expect(JSON.stringify([messages, records.map(({ thrown }) => thrown)])).not.toContain("s3cret");
  expect(messages).toEqual(
    expect.arrayContaining([
      'STORE  "***" => password',
      'PUT    "***" => this.#token, target="***"',
      'ALOAD  o["x-key"] => "***", target="***"',
      'INVOKE user.password.trim: target="***", args=()',
      'LOAD   key => "x-key"',
    ]),
  );
});

test("values show again when the configuration no longer names them", () => {
  configure({});
  expect(only("STORE", "const password = 1")).toEqual(["STORE  1 => password"]);
});
