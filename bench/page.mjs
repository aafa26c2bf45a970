/** A table in Markdown, with its columns aligned. The first row is its head. @param {string[][]} rows */
export function markdownTable([head, ...rows]) {
  const widths = head.map((_, column) => Math.max(3, ...[head, ...rows].map((cells) => cells[column]?.length ?? 0)));
  const line = (/** @type {string[]} */ cells) =>
    `| ${widths.map((width, column) => (cells[column] ?? "").padEnd(width)).join(" | ")} |`;
  return [head, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/**
 * The page with `text` between `<!-- bench NAME, Node MAJOR -->` and the next `<!-- end -->`. A page without that
 * marker stays as it is, so a run on one version of Node leaves the figures of another alone.
 * @param {string} page @param {string} name @param {string} major @param {string} text
 */
export function withSection(page, name, major, text) {
  const marker = `<!-- bench ${name}, Node ${major} -->`;
  const start = page.indexOf(marker);
  const end = page.indexOf("<!-- end -->", start);
  return start < 0 || end < 0 ? page : `${page.slice(0, start)}${marker}\n\n${text}\n\n${page.slice(end)}`;
}
