/** The start of a page of records. HTML needs no closing tags, so the page is whole wherever the file ends. */
export const PAGE_HEAD: string = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>Log</title>
<style>
:root { color-scheme: light dark; }
:root { --dim: #626a73; --name: #0a6c7e; --info: #1a7f37; --warning: #8a5c00; --severe: #c4202d; }
@media (prefers-color-scheme: dark) {
  :root { --dim: #9aa3ad; --name: #62c6d8; --info: #5fcf7b; --warning: #e3b341; --severe: #ff8179; }
}
body { margin: 12px 0; font-size: 13px; line-height: 1.6; }
main > span { padding: 0 12px 0 calc(12px + 4ch); text-indent: -4ch; }
main > span { white-space: normal !important; overflow-wrap: anywhere; }
main > span:hover { background: #8882; }
main > span * { text-indent: 0; }
.time, .key, .source, .fine, .trace { color: var(--dim); }
.level { display: inline-block; min-width: 7ch; font-weight: bold; }
.logger { color: var(--name); }
.info { color: var(--info); }
.warning { color: var(--warning); }
.severe, summary { color: var(--severe); }
summary { cursor: pointer; }
.trace { display: block; }
</style>
<main>
`;

/** Ends whatever a record that was cut short left open: a quoted attribute, a tag, and every element around them. */
export const PAGE_REPAIR: string = '<!--"--></main><main>\n';
