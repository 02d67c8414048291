// compare-midi.js SONG <CSV: holds a song, as nbs.js reads it, against a MIDI file as midicsv reads it.
// Prints the number of notes, and the worst error in milliseconds and in hundredths of a tick.
import { readFileSync } from "node:fs";
import { readSong } from "./song-notes.js";

const rows = readFileSync(0, "latin1").split("\n").map((line) => line.split(", "));
const pulsesPerBeat = Number(rows[0][5]);
const events = rows.filter((row) => row[2] === "Tempo" || (row[2] === "Note_on_c" && row[5] !== "0")).sort((a, b) => a[1] - b[1]);
const wanted = [];
let [pulse, seconds, microseconds] = [0, 0, 500000];
for (const row of events) {
  seconds += ((row[1] - pulse) * microseconds) / pulsesPerBeat / 1e6;
  pulse = Number(row[1]);
  if (row[2] === "Tempo") microseconds = Number(row[3]);
  else wanted.push(seconds);
}

const { notes, times } = readSong(process.argv[2]);
const heard = notes.filter((note) => note.event).map((note) => note.time).sort((a, b) => a - b);
if (heard.length !== wanted.length) throw new Error(`${heard.length} notes for ${wanted.length}`);
let [worstSeconds, worstTicks] = [0, 0];
heard.forEach((time, i) => {
  const tick = times.indexOf(time);
  const error = wanted[i] - time;
  worstSeconds = Math.max(worstSeconds, Math.abs(error));
  worstTicks = Math.max(worstTicks, Math.abs(error / (times[error < 0 && tick > 0 ? tick - 1 : tick + 1] - time)));
});
console.log(heard.length, Math.round(worstSeconds * 1000), Math.round(worstTicks * 100));
