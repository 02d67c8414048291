// measure-wav.js FILE pitch|onsets|peak|levels [right]: measures a channel of a 16-bit stereo WAV file.
import { readFileSync } from "node:fs";

const file = readFileSync(process.argv[2]);
const rate = file.readUInt32LE(24);
if (file.readUInt32LE(40) !== file.length - 44) throw new Error("the header has the wrong length");
const samples = Array.from({ length: (file.length - 44) / 4 }, (_, i) => file.readInt16LE(44 + 4 * i + (process.argv[4] ? 2 : 0)));

// The strength of one frequency in the first fifth of a second, through a Hann window.
function strength(start, frequency) {
  const size = rate / 5;
  let [re, im] = [0, 0];
  for (let i = 0; i < size; i++) {
    const sample = samples[start + i] * (1 - Math.cos((2 * Math.PI * i) / size));
    re += sample * Math.cos((2 * Math.PI * frequency * i) / rate);
    im += sample * Math.sin((2 * Math.PI * frequency * i) / rate);
  }
  return Math.hypot(re, im);
}

// The strongest frequency: first by semitones, then in fine steps around the best.
function pitch(start) {
  const best = (frequencies) => frequencies.map((f) => [strength(start, f), f]).sort((a, b) => b[0] - a[0])[0][1];
  const rough = best(Array.from({ length: 97 }, (_, i) => 27.5 * 2 ** (i / 12)));
  return best(Array.from({ length: 41 }, (_, i) => rough * 2 ** ((i - 20) / 400)));
}

// Where sound follows at least 100 silent samples, or starts the file.
function onsets() {
  let last = -1000;
  return samples.flatMap((sample, i) => {
    const isOnset = sample !== 0 && i - last > 100;
    if (sample !== 0) last = i;
    return isOnset ? [i] : [];
  });
}

const measures = {
  pitch: () => onsets().map((start) => Math.round(pitch(start) / 5) * 5),
  onsets: () => onsets().map((start) => Math.round((start * 1000) / rate)),
  // In thousandths of full scale, over each sound's first tenth of a second.
  levels: () => onsets().map((start) => Math.round(Math.max(...samples.slice(start, start + rate / 10).map(Math.abs)) / 32.767 / 5) * 5),
  peak: () => [samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0)],
};
console.log(measures[process.argv[3]]().join(" "));
