// list-blocks.js READER FILE [VERSION]: "X Y Z NAME" for each block but air, as that library reads it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname } from "node:path";

const require = createRequire(import.meta.url);
const [reader, path, version] = process.argv.slice(2);
const lines = [];

function note(x, y, z, name) {
  const bare = name.replace(/^minecraft:/, "");
  if (!/^(cave_|void_)?air$/.test(bare)) lines.push(`${x} ${y} ${z} minecraft:${bare}`);
}

function eachPlace([width, height, length], visit) {
  for (let y = 0; y < height; y++) for (let z = 0; z < length; z++) for (let x = 0; x < width; x++) visit(x, y, z);
}

const readers = {
  async anvil() {
    const { Anvil } = require("prismarine-provider-anvil");
    const world = new (Anvil(version))(dirname(path));
    const [, regionX, regionZ] = basename(path).split(".").map(Number);
    const header = readFileSync(path);
    for (let slot = 0; slot < 1024; slot++) {
      if (header.readUInt32BE(4 * slot) === 0) continue;
      const [chunkX, chunkZ] = [regionX * 32 + (slot % 32), regionZ * 32 + (slot >> 5)];
      const chunk = await world.load(chunkX, chunkZ);
      const floor = chunk.minY ?? 0;
      eachPlace([16, chunk.worldHeight ?? 256, 16], (x, y, z) => {
        const id = chunk.getBlockStateId({ x, y: y + floor, z });
        note(chunkX * 16 + x, y + floor, chunkZ * 16 + z, chunk.registry.blocksByStateId[id].name);
      });
    }
    await world.close();
  },

  async schematic() {
    const schematic = await require("prismarine-schematic").Schematic.read(readFileSync(path));
    const { x, y, z } = schematic.size;
    eachPlace([x, y, z], (...at) => note(...at, schematic.getBlock(schematic.start().offset(...at)).name));
  },

  async deepslate() {
    const { NbtFile, Structure } = await import("deepslate");
    const structure = Structure.fromNbt(NbtFile.read(new Uint8Array(readFileSync(path))).root);
    for (const { pos, state } of structure.getBlocks()) note(...pos, state.getName().toString());
  },

  async nucleation() {
    const { Schematic } = await import("nucleation");
    const bytes = [...readFileSync(path)];
    const schematic = path.endsWith(".mca") ? Schematic.fromMca(bytes) : Schematic.fromData(bytes);
    for (const { x, y, z, name } of JSON.parse(schematic.getNonAirBlocksJson())) note(x, y, z, name);
  },

  // FILE has a line for each sub-chunk: its chunk's X and Z, its height, and its bytes in hex.
  async subChunks() {
    const registry = require("prismarine-registry")("bedrock_1.20.0");
    const SubChunk = require("prismarine-chunk/src/bedrock/1.18/SubChunk");
    for (const line of readFileSync(path, "utf8").trim().split("\n")) {
      const [chunkX, chunkZ, height, hex] = line.split(" ");
      const Block = { fromProperties: () => ({ stateId: 0 }), fromStateId: () => ({}) };
      const subChunk = new SubChunk(registry, Block, { y: Number(height) });
      subChunk.decode(0, Buffer.from(hex, "hex"));
      eachPlace([16, 16, 16], (x, y, z) =>
        note(chunkX * 16 + x, height * 16 + y, chunkZ * 16 + z, subChunk.palette[0][subChunk.blocks[0].get(x, y, z)].name));
    }
  },
};

await readers[reader]();
console.log(lines.join("\n"));
