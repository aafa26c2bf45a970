/**
 * How the usual names of credentials end, as the source of a regular expression that ignores case. A new word also
 * belongs in `STEM`, in redaction/common.ts.
 */
export const CREDENTIAL_ENDINGS: string = [
  "passw(?:or)?ds?",
  "pass[-_ ]?phrase",
  "password[-_ ]?(?:hash|confirm(?:ation)?)",
  "[-_]pass",
  "pwd",
  "secrets?",
  "token",
  "jwt",
  "(?:api|access|account|secret|private|signing|encryption)[-_ ]?key",
  "auth(?:orization)?",
  "cookies?",
  "credentials?",
].join("|");

const CREDENTIAL_NAME = new RegExp(`(?:${CREDENTIAL_ENDINGS})$`, "i");
/** Names that are too common to mean a credential anywhere but in a URL's query. */
const CREDENTIAL_PARAMETER = /^(?:key|code|sig|.*signature|session(?:[-_]?id)?)$/i;

/** Whether a property, header or variable of this name usually holds a credential: `DB_PASSWORD`, `x-api-key`. */
export function isCredentialName(name: string): boolean {
  return CREDENTIAL_NAME.test(name);
}

/** A URL or a path without its user and password, and with the values of credentials in its query masked. */
export function withoutCredentials(url: string): string {
  return url
    .replace(/^([a-z][\w+.-]*:\/\/)(?:[^/?#]*|[^/?#:[]*:(?!\d+[/?#]).*)@/i, "$1")
    .replace(/([?&#])([^=&#?]+)=[^&#]+/g, (parameter, before, name) =>
      isCredentialName(name) || CREDENTIAL_PARAMETER.test(name) ? `${before}${name}=[redacted]` : parameter,
    );
}
