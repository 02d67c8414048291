// read-song.js FILE: prints a song's header and notes as @nbsjs/core reads them.
import { readFileSync } from "node:fs";
import { fromArrayBuffer } from "@nbsjs/core";

const song = fromArrayBuffer(new Uint8Array(readFileSync(process.argv[2])).buffer);
console.log(song.version, song.name, song.getTempo());
song.layers.all.forEach((layer, index) => {
  for (const [tick, note] of layer.notes) {
    console.log(index, layer.volume, tick, note.instrument, note.key, note.velocity, note.pitch);
  }
});
