const [WIDTH, LABELS, BAR, GAP, COLUMNS] = [440, 130, 18, 44, 2];

/**
 * An SVG with one panel of bars for each kind of work, in millions of records a second.
 * @param {Record<string, Record<string, number>>} bars Nanoseconds a record, by work and contender.
 */
export function chart(bars) {
  const panels = Object.entries(bars);
  const height = Object.keys(panels[0][1]).length * BAR + GAP;
  const shapes = panels.flatMap(([work, times], panel) => {
    const [left, top] = [(panel % COLUMNS) * WIDTH + 10, Math.floor(panel / COLUMNS) * height + 50];
    const fastest = Math.min(...Object.values(times));
    return [
      `<text x="${left}" y="${top}" font-weight="bold">${work}</text>`,
      ...Object.entries(times).map(([name, time], row) => {
        const [y, length] = [top + 8 + row * BAR, Math.round(((WIDTH - LABELS - 60) * fastest) / time)];
        return [
          `<text x="${left + LABELS - 8}" y="${y + 11}" text-anchor="end">${name}</text>`,
          `<rect x="${left + LABELS}" y="${y}" width="${length}" height="${BAR - 4}" fill="${row === 0 ? "#1f6feb" : "#afb8c1"}"/>`,
          `<text x="${left + LABELS + length + 6}" y="${y + 11}">${(1000 / time).toFixed(2)}</text>`,
        ].join("");
      }),
    ];
  });
  const box = `0 0 ${WIDTH * COLUMNS} ${Math.ceil(panels.length / COLUMNS) * height + 26}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    '<text x="10" y="22" font-size="14">Millions of records a second, written to a JSON file (longer is better)</text>',
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
