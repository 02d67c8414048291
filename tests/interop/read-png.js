// read-png.js FILE [X,Y...]: its size, and then the colour of each of those pixels as RRGGBBAA.
import { readFileSync } from "node:fs";
import { PNG } from "pngjs";

const { width, height, data } = PNG.sync.read(readFileSync(process.argv[2]));
const colours = process.argv.slice(3).map((place) => {
  const [x, y] = place.split(",").map(Number);
  return data.toString("hex", 4 * (y * width + x), 4 * (y * width + x + 1));
});
console.log([`${width}x${height}`, ...colours].join(" "));
