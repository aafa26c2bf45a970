import { setImmediate as wait } from "node:timers/promises";
import { expect, it } from "vitest";
import { Terminal } from "./terminal.ts";

const [HIDE, SHOW, UP, ERASE, HOME] = ["\x1b[?25l", "\x1b[?25h", "\x1b[1A", "\r\x1b[K", "\x1b[H"];
const eraseRows = (count: number): string => `${ERASE}${UP}`.repeat(count) + ERASE;
const frames = (make: (index: number) => string): string[] => Array.from({ length: 50 }, (_, index) => make(index));

/** Writes each turn, which is one write or several, and waits after it. `early` is what was recorded before the exit. */
async function play(turns: (string | string[])[], { isRaw = false } = {}) {
  const seen = { shown: "", captured: "", recorded: "" };
  const add = (key: keyof typeof seen) => (text: string) => {
    seen[key] += text;
  };
  const terminal = new Terminal((_, lines) => add("recorded")(lines));
  terminal.isRaw = isRaw;
  for (const turn of turns) {
    for (const text of [turn].flat())
      terminal.write("stdout", text, { capture: add("captured"), show: add("shown"), redact: (same) => same });
    await wait();
  }
  const early = seen.recorded;
  terminal.flush();
  return { ...seen, early };
}

it.each([ERASE, "\x1b[2K\x1b[1G", "\x1b[999D\x1b[K", `${ERASE}${SHOW}`])("captures a line after %j", async (codes) => {
  expect(await play(["working", `${codes}one\ntwo\n`])).toMatchObject({
    shown: `working${codes}`,
    captured: "one\ntwo\n",
    recorded: "",
  });
});

it("captures a line that covers the last one, but keeps that one before a bare line break", async () => {
  expect(await play(["loading", "\rdone\n"])).toMatchObject({
    shown: `loading${ERASE}`,
    captured: "done\n",
    early: "",
  });
  expect(await play(["100%\r", "\n"])).toMatchObject({ shown: "100%\r\n", captured: "", early: "100%\n" });
});

it("shows a line that is written in pieces, and records it whole", async () => {
  expect(await play(["Building... ", "\x1b[32mdone\x1b[39m\nnext\nlast"])).toEqual({
    shown: "Building... \x1b[32mdone\x1b[39m\nlast",
    captured: "next\n",
    early: "Building... done\n",
    recorded: "Building... done\nlast\n",
  });
});

it("records only the last frame of a progress bar", async () => {
  expect((await play([...frames((index) => `\r${index}%`), "\n"])).early).toBe("49%\n");
});

it("shows a menu untouched, and records only its answer", async () => {
  const turns = [[HIDE, "Pick\n> a\n  b\n"], [eraseRows(3), "Pick\n  a\n> b\n"], `${eraseRows(3)}Picked b\n${SHOW}`];
  expect(await play(turns)).toMatchObject({ shown: turns.flat().join(""), captured: "", early: "Picked b\n" });
});

it("records at once the lines that are only added in raw mode", async () => {
  expect(await play(["a\n", "b\n"], { isRaw: true })).toMatchObject({ shown: "a\nb\n", early: "a\nb\n" });
});

it("records the lines above a status, and none of its frames", async () => {
  const status = (index: number) => `${eraseRows(2)}${index % 20 === 5 ? "FAIL\n" : ""}running\n${index} s\n`;
  const { early, recorded } = await play([`${HIDE}running\n0 s\n`, ...frames(status), eraseRows(2)]);
  expect([early, recorded]).toEqual(["FAIL\nFAIL\nFAIL\n", early]);
});

it("does not record each frame of rows that are redrawn in turn", async () => {
  const redraw = (index: number) => (index % 2 ? `${UP}b${index}\n` : `${UP}${UP}a${index}\n\n`);
  expect((await play([`${HIDE}a\nb\n`, ...frames(redraw)])).recorded).toBe("a0\na48\nb49\n");
});

it("never lets the cursor go up into captured lines", async () => {
  expect((await play(["a\nb\n", "c\n\x1b[3Ad\n"])).shown).toBe(`c\n${UP}d\n`);
});

it("counts the rows of a long line, and records it as one", async () => {
  const line = "字".repeat((process.stdout.columns || 80) / 2 + 1);
  const turn = `${HIDE}${line}\n\x1b[2A\x1b[2B`;
  expect(await play(["a\n", turn])).toMatchObject({ shown: turn, recorded: `${line}\n` });
});

it("records each page of a program that clears the screen, but not each frame of an animation", async () => {
  const page = (text: string) => `\x1b[2J${HOME}${text}\n`;
  expect((await play([page("one"), page("two")])).early).toBe("one\ntwo\n");
  expect((await play([`${HIDE}kept\n`, ...frames((index) => page(`${index}`))])).recorded).toBe("kept\n49\n");
});

it("scrolls records out of the way before the screen is erased from its top", async () => {
  const { shown } = await play(["a\n", [HOME, "\x1b[0J"], [HOME, "\x1b[0J"]]);
  expect(shown.split("\n")).toHaveLength((process.stdout.rows || 24) + 1);
});

it("records nothing of the alternate screen", async () => {
  const turns = ["\x1b[?1049h", "a\n\x1b[5A", "\x1b[?1049l"];
  expect(await play(["x\n", ...turns])).toMatchObject({ shown: turns.join(""), captured: "x\n", recorded: "" });
});

it("reads a code that is cut in two", async () => {
  expect(await play(["busy\r\x1b[", "Kdone\n"])).toMatchObject({ shown: `busy${ERASE}`, captured: "done\n" });
});

it("loses no line of a very long drawing", async () => {
  const text = Array.from({ length: 5000 }, (_, index) => `${index} ${"x".repeat(index % 200)}.\n`).join("");
  expect((await play([HIDE + text])).recorded).toBe(text);
});
