// Reads the manual's pages, for the tests and the trials that run their examples.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{ language: string, info: string, text: string }} Block */

const FENCED = /^```(\w*)([^\n]*)\n(.*?)^```$/gms;

/** @param {string} markdown @returns {Block[]} */
export function blocksOf(markdown) {
  return Array.from(markdown.matchAll(FENCED), ([, language = "", info = "", text = ""]) => ({
    language,
    info: info.trim(),
    text,
  }));
}

/** The text from a heading to the next one of its rank or above. @param {string} markdown @param {string} heading */
export function sectionOf(markdown, heading) {
  const section = markdown.split(/^(?=## )/m).find((part) => part.startsWith(`## ${heading}\n`));
  if (section === undefined) throw new Error(`The page has no heading "${heading}"`);
  return section;
}

/** Saves a block that is marked `file=NAME`. @param {Block} block @param {string} folder */
export function saveFile({ info, text }, folder) {
  const name = /file=(\S+)/.exec(info)?.[1];
  if (name === undefined) return;
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}

/**
 * What an example must print, if the block after it shows that. There, `…` stands for any text within a line, and a line
 * of only `…` for any lines.
 * @param {Block | undefined} next
 */
export function outputPattern(next) {
  if (next?.language !== "text" || next.info !== "") return undefined;
  /** @param {string} text */
  const line = (text) =>
    text.trim() === "…"
      ? "(?:.*\\n)*?"
      : `${text
          .split("…")
          .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"))
          .join(".*")} *\\n`;
  return new RegExp(`^${next.text.replace(/\n$/, "").split("\n").map(line).join("")}$`);
}

/** The targets of a page's links, but for those to other sites. @param {string} markdown */
export function linksOf(markdown) {
  const prose = markdown.replace(FENCED, "").replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?!\w+:)([^)\s]+)/g), ([, target = ""]) => target);
}

/** The anchors that GitHub gives to a page's headings. @param {string} markdown */
export function anchorsOf(markdown) {
  const names = Array.from(markdown.replace(FENCED, "").matchAll(/^#+ (.*)/gm), ([, heading = ""]) =>
    heading
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return names.map((name, index) => {
    const earlier = names.slice(0, index).filter((other) => other === name).length;
    return earlier === 0 ? name : `${name}-${earlier}`;
  });
}
