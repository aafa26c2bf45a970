// Follows the recipes whose commands are marked `sh trial`, from the page's own text.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/packages.mjs";
import { blocksOf, outputPattern, saveFile, sectionOf } from "../../test/support/markdown.mjs";
import { recipes } from "../trials.mjs";
import { freePort, observe, prepare, shell } from "./application.mjs";

const page = readFileSync(join(root, "docs/recipes.md"), "utf8");

/** @param {string} heading */
const blocksUnder = (heading) => blocksOf(sectionOf(page, heading));
/** @param {import("../../test/support/markdown.mjs").Block} block */
const isTrial = ({ info }) => info === "trial";

export const recipeHeadings = (page.match(/(?<=^## ).*/gm) ?? []).filter((name) => blocksUnder(name).some(isTrial));

/** Gives what the recipe printed, and throws if that is not what the page shows. @param {string} heading */
export async function followRecipe(heading) {
  const recipe = recipes[heading];
  const blocks = blocksUnder(heading);
  const at = blocks.findIndex(isTrial);
  const pattern = outputPattern(blocks[at + 1]);
  if (recipe === undefined) throw new Error("trials.mjs has no application for this heading");
  if (pattern === undefined) throw new Error("The page shows no output");
  const cwd = prepare(recipe);
  for (const block of blocks) saveFile(block, cwd);
  try {
    const argv = ["bash", "-ec", blocks[at]?.text ?? ""];
    const { stdout, stderr } = await observe(recipe, { cwd, port: await freePort(), argv });
    if (!pattern.test(stdout)) throw new Error(`The page shows other output than this:\n${stdout}${stderr}`);
    return stdout + stderr;
  } finally {
    if (recipe.stop) shell(recipe.stop, cwd);
  }
}
