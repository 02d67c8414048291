// compare-regions.js OLD NEW KEY: for each slot whose stored bytes or timestamp differ, prints the
// compression id and the value of KEY in it. It shares no code with nbedit.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { unzipSync } from "node:zlib";
import nbt from "prismarine-nbt";

function record(region, slot) {
  const start = region.readUIntBE(4 * slot, 3) * 4096;
  return start === 0 ? Buffer.alloc(0) : region.subarray(start + 4, start + 4 + region.readUInt32BE(start));
}

function unpackLz4Block(block, out) {
  let at = 0;
  const length = (start) => {
    let total = start;
    for (let more = start === 15 ? 255 : 0; more === 255; total += more) more = block[at++];
    return total;
  };
  while (at < block.length) {
    const token = block[at++];
    for (let literals = length(token >> 4); literals > 0; literals--) out.push(block[at++]);
    if (at === block.length) break;
    const distance = block.readUInt16LE(at);
    at += 2;
    for (let copies = length(token & 15) + 4; copies > 0; copies--) out.push(out[out.length - distance]);
  }
}

function unpackLz4(stream) {
  const out = [];
  for (let at = 0; stream.readUInt32LE(at + 9) > 0; at += 21 + stream.readUInt32LE(at + 9)) {
    const block = stream.subarray(at + 21, at + 21 + stream.readUInt32LE(at + 9));
    if (stream[at + 8] >> 4 === 1) block.forEach((byte) => out.push(byte));
    else unpackLz4Block(block, out);
  }
  return Buffer.from(out);
}

function external(path, slot) {
  const [, x, z] = path.match(/r\.(-?\d+)\.(-?\d+)\.mc.$/).map(Number);
  return readFileSync(join(dirname(path), `c.${x * 32 + (slot % 32)}.${z * 32 + (slot >> 5)}.mcc`));
}

const [oldPath, newPath, key] = process.argv.slice(2);
const [before, after] = [readFileSync(oldPath), readFileSync(newPath)];
for (let slot = 0; slot < 1024; slot++) {
  const stamp = 4096 + 4 * slot;
  const chunk = record(after, slot);
  if (chunk.equals(record(before, slot)) && before.readUInt32BE(stamp) === after.readUInt32BE(stamp)) continue;
  const payload = chunk[0] > 128 ? external(newPath, slot) : chunk.subarray(1);
  const plain = chunk[0] === 3 ? payload : chunk[0] === 4 ? unpackLz4(payload) : unzipSync(payload);
  console.log(chunk[0], nbt.simplify(nbt.parseUncompressed(plain, "big"))[key]);
}
