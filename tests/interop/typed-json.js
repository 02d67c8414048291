// typed-json.js write FILE: the NBT that prismarine-nbt makes of that typed JSON.
// typed-json.js read FILE: the typed JSON that it makes of that NBT.
import { readFileSync } from "node:fs";
import nbt from "prismarine-nbt";

const [verb, file] = process.argv.slice(2);
const bytes = readFileSync(file);
process.stdout.write(verb === "write" ? nbt.writeUncompressed(JSON.parse(bytes)) : JSON.stringify((await nbt.parse(bytes, "big")).parsed));
