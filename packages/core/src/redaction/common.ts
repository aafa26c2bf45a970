// The credentials that `common` finds in text by their look. Each expression takes time in proportion to the text.

import { CREDENTIAL_ENDINGS } from "../values/credentials.ts";
import { AMBIGUOUS_ENDINGS } from "./ambiguous.ts";

/** Starts with plain words, which V8 finds four times as fast as the next expression. It matches wherever that one does. */
const STEM = /(?:pass|pwd|secret|token|jwt|key|auth|cookie|credential|bearer|basic|curl)\w{0,20}[\]\\"'%=:> -]|eyj/i;
const HINT = new RegExp(
  String.raw`(?:${CREDENTIAL_ENDINGS}|${AMBIGUOUS_ENDINGS})[\]\\"'%=:> ]|bearer |basic |curl |eyJ|PRIVATE KEY[- ]`,
  "i",
);
const URL_HINT = /:\/\/(?:[^\s/@][^\s@]{0,1300})?@/;

/** A key that is cut short is masked to the end of the text. */
const PRIVATE_KEY = /-----BEGIN [A-Z\d ]{0,20}PRIVATE KEY(?: BLOCK)?-----.*?(?:-----END [A-Z\d ]{0,40}-----|$)/gs;
/** People leave `#`, `/` and `@` unescaped in passwords. Digits and a slash are a port, as in `host:3000/@vite`. */
const URL_PASSWORD = /(:\/\/[^\s/:["'`]{0,256}:)(?!\d+[/?#])[^\s"'`]{1,1024}(?=@)/g;
/** Over HTTP, a user without a password is a token. */
const URL_TOKEN = /(https?:\/\/)[^\s/:?#@"'`]{1,1024}(?=@)/gi;
const BEARER =
  /(bearer +)(?!(?:tokens?|auth[a-z]*|header|scheme|credentials?|prefix)(?![\w~+/=-]|\.\w)|realm=|error=)[\w.~+/=-]{4,}/gi;
/** Base64, told from a word by a digit, a sign or a capital inside it. */
const BASIC = /(\bBasic +)(?=[A-Za-z][a-z]*[A-Z\d+/=])[A-Za-z\d+/]{8,}={0,2}/g;
/** To the end of its line, or of those that a backslash continues. Other programs' `-u`, such as docker's, is no login. */
const CURL_COMMAND = /\bcurl .*(?:(?<=\\)\r?\n.*)*/g;
/** The option, a quote, the user and the password. */
const CURL_LOGIN =
  /(\s(?:-[A-Za-z]{0,8}?[uU] {0,8}|--(?:proxy-)?user[ =]{1,8}))(?:(\\?["'])([^\n:"']{0,256}):(.*?)(?=\2|$)|([^\s:"']{0,256}):("[^"\n]*"|'[^'\n]*'|\S*))/gm;
/** `eyJ` is `{"` in base64. The parts are counted afterwards, so that a near miss is not searched again. */
const WEB_TOKEN = /eyJ[\w-]+(?:\.[\w-]*(?=\.)|\.[\w-]+){0,4}/g;

/** False for nearly every text that has neither a credential nor the name of one, and true for all that do. */
export function mentionsCommon(text: string): boolean {
  return (STEM.test(text) && HINT.test(text)) || (text.includes("@") && URL_HINT.test(text));
}

/** The text without private keys, logins in URLs and for curl, bearer and basic credentials, and JSON Web Tokens. */
export function maskCommon(text: string, censor: string): string {
  const keepLabel = (_: string, label: string): string => label + censor;
  let masked = text.includes("-----BEGIN") ? text.replace(PRIVATE_KEY, () => censor) : text;
  if (masked.includes("@")) masked = masked.replace(URL_PASSWORD, keepLabel).replace(URL_TOKEN, keepLabel);
  masked = masked.replace(BEARER, keepLabel).replace(BASIC, keepLabel);
  if (masked.includes("curl ")) masked = masked.replace(CURL_COMMAND, (command) => withoutLogin(command, censor));
  if (!masked.includes("eyJ")) return masked;
  return masked.replace(WEB_TOKEN, (token: string, at: number, all: string) =>
    // An unsigned token ends with its second dot.
    token.split(".").length + (all[at + token.length] === "." ? 1 : 0) > 2 ? censor : token,
  );
}

function withoutLogin(command: string, censor: string): string {
  return command.replace(CURL_LOGIN, (_, option, quote = "", quotedUser, quotedPassword, user, password) =>
    // A user without a password is a token.
    (quotedPassword ?? password) === ""
      ? `${option}${quote}${censor}:`
      : `${option}${quote}${quotedUser ?? user}:${censor}`,
  );
}
