// list-chunks.js FOLDER: a line for each chunk in its region/, entities/ and poi/, with the folder, the
// position and a sum of what prismarine-nbt reads there. It shares no code with nbedit.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "node:zlib";
import nbt from "prismarine-nbt";

function listRegion(kind, path) {
  const [, x, z] = path.match(/r\.(-?\d+)\.(-?\d+)\.mca$/).map(Number);
  const region = readFileSync(path);
  for (let slot = 0; slot < 1024 && region.length > 0; slot++) {
    const start = region.readUIntBE(4 * slot, 3) * 4096;
    if (start === 0) continue;
    const plain = unzipSync(region.subarray(start + 5, start + 4 + region.readUInt32BE(start)));
    const chunk = nbt.simplify(nbt.parseUncompressed(plain, "big"));
    const ticks = chunk.InhabitedTime ? chunk.InhabitedTime[1] : "-";
    const sum = createHash("sha1").update(JSON.stringify(chunk)).digest("hex");
    console.log(kind, x * 32 + (slot % 32), z * 32 + (slot >> 5), ticks, sum);
  }
}

for (const kind of ["region", "entities", "poi"]) {
  const folder = join(process.argv[2], kind);
  for (const name of existsSync(folder) ? readdirSync(folder).sort() : []) listRegion(kind, join(folder, name));
}
