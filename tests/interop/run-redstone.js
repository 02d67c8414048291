// run-redstone.js SCHEMATIC STRUCTURE SONG: presses the button in nucleation's simulator, and fails unless
// each note of SONG fires once, in its tenth of a second, with air above and the right block beneath;
// or if deepslate finds other blocks in the structure. Prints the notes, and how far the farthest is.
import { readFileSync } from "node:fs";
import { NbtFile, Structure } from "deepslate";
import { Schematic, TickSettleMode, TickSimulation } from "nucleation";
import { events, fold, readSong } from "./song-notes.js";

const [schematicPath, structurePath, songPath] = process.argv.slice(2);
const beneath = `dirt oak_planks stone sand glass white_wool clay gold_block packed_ice bone_block iron_block soul_sand pumpkin
  emerald_block hay_block glowstone`.split(/\s+/);
const schematic = Schematic.fromData([...readFileSync(schematicPath)]);
const structure = Structure.fromNbt(NbtFile.read(new Uint8Array(readFileSync(structurePath))).root).getBlocks();
const states = new Map(structure.map(({ pos, state }) => [String(pos), state]));
const nameAt = (x, y, z) => states.get(String([x, y, z])).getName().path;
const find = (name) => structure.filter(({ state }) => state.getName().path === name).map(({ pos }) => pos);

const solid = JSON.parse(schematic.getNonAirBlocksJson());
if (solid.length !== structure.length - find("air").length || solid.some(({ x, y, z, name }) => name !== `minecraft:${nameAt(x, y, z)}`))
  throw new Error("the structure is not the schematic");
if (find("stone_button").length !== 1 || find("diamond_block").length !== 1) throw new Error("there must be one button and one mark");
const [markX, markY, markZ] = find("diamond_block")[0];
if ([1, 2].some((up) => nameAt(markX, markY + up, markZ) !== "air")) throw new Error("nobody can stand on the mark");

const simulation = TickSimulation.fromSchematic(schematic, TickSettleMode.Placement, 0, 0, 0, "");
simulation.useBlock(...find("stone_button")[0]);
simulation.runUntilQuiescent(1e6);
const fired = JSON.parse(simulation.changesJson()).filter(({ from, to }) => /note_block.*powered=true/.test(to) && /powered=false/.test(from));
const start = Math.min(...fired.map(({ tick }) => tick));
const heard = fired.map(({ tick, pos }) => {
  const [x, y, z] = pos;
  const { instrument, note } = states.get(String(pos)).getProperties();
  if (nameAt(x, y + 1, z) !== "air" || nameAt(x, y - 1, z) !== beneath[events.indexOf(instrument)] || (instrument === "snare" && nameAt(x, y - 2, z) !== "stone"))
    throw new Error(`the note block at ${pos} would not sound right`);
  return `${(tick - start) / 2} ${instrument} ${note}`;
});

const notes = readSong(songPath).notes.filter((note) => note.event).map((note) => ({ ...note, step: Math.round(note.time * 10 + 1e-6) }));
const first = Math.min(...notes.map(({ step }) => step));
const expected = notes.map(({ step, event, cents }) => `${step - first} ${event} ${fold(Math.sign(cents) * Math.round(Math.abs(cents) / 100) * 100, 1200) / 100 + 12}`);
if (String(heard.sort()) !== String(expected.sort()))
  throw new Error(`fired ${heard.length} of ${expected.length}; the first to differ: ${expected.find((note, i) => note !== heard[i])}`);
console.log(heard.length, Math.ceil(Math.max(...fired.map(({ pos: [x, y, z] }) => Math.hypot(x - markX, y - markY - 2, z - markZ)))));
