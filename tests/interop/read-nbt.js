// read-nbt.js FILE big|little|littleVarint [KEY...]: prints that value as prismarine-nbt reads it.
import { readFileSync } from "node:fs";
import nbt from "prismarine-nbt";

const [file, encoding, ...keys] = process.argv.slice(2);
const { parsed } = await nbt.parse(readFileSync(file), encoding === "detect" ? undefined : encoding);
console.log(JSON.stringify(keys.reduce((value, key) => value[key], nbt.simplify(parsed))));
