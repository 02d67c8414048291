// What a song should sound like, from nbs.js's reading of it and the format's own rules.
import { readFileSync } from "node:fs";
import { fromArrayBuffer } from "@nbsjs/core";

export const events = `harp bass basedrum snare hat guitar flute bell chime xylophone iron_xylophone cow_bell didgeridoo
  bit banjo pling trumpet trumpet_exposed trumpet_weathered trumpet_oxidized`.split(/\s+/);

export function fold(cents, reach) {
  while (Math.abs(cents) > reach) cents -= Math.sign(cents) * 1200;
  return cents;
}

// The notes that sound, with their times in seconds. A custom instrument's note has no `event`.
export function readSong(path) {
  const bytes = readFileSync(path);
  const song = fromArrayBuffer(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length), { ignoreEmptyLayers: false });
  const firstCustom = bytes.readUInt16LE(0) === 0 ? bytes[3] : 16;
  const layers = song.layers.all;
  const hasSolo = layers.some((layer) => layer.isSolo);
  const placed = layers.flatMap((layer) => Object.entries(layer.notes.all).map(([tick, note]) => ({ layer, note, tick: Number(tick) })));
  const customs = Object.values(song.instruments.all).filter((instrument) => !instrument.isBuiltIn);
  const customOf = (note) => (note.instrument >= firstCustom ? customs[note.instrument - firstCustom] : undefined);
  const tempos = new Map(placed.filter(({ note }) => customOf(note)?.name === "Tempo Changer").map(({ note, tick }) => [tick, Math.abs(note.pitch) / 15]));
  const times = [0];
  const length = placed.reduce((last, { tick }) => Math.max(last, tick), 0) + 1;
  for (let tick = 0, tempo = song.getTempo(); tick < length; tick++) times.push(times[tick] + 1 / (tempo = tempos.get(tick) ?? tempo));
  const notes = placed
    .filter(({ layer, note }) => (hasSolo ? layer.isSolo : !layer.isLocked) && layer.volume * note.velocity > 0)
    .map(({ layer, note, tick }) => ({
      time: times[tick],
      event: customOf(note) ? undefined : events[note.instrument],
      cents: (note.key - 45) * 100 + note.pitch,
      volume: Math.min((Math.min(layer.volume, 100) * note.velocity) / 1e4, 1),
      pan: (layer.stereo === 0 ? note.panning : (layer.stereo + note.panning) / 2) / 100,
    }));
  return { notes, times, length: times[length], loopStart: times[song.loop.startTick], jumps: song.loop.enabled ? song.loop.totalLoops || Infinity : 0 };
}
