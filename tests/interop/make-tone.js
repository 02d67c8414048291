// make-tone.js RATE LEVEL HZ [RIGHT-HZ]: writes half a second of a sine wave as a WAV file.
const [rate, level, ...pitches] = process.argv.slice(2).map(Number);
const frames = rate / 2;
const file = Buffer.alloc(44 + 2 * pitches.length * frames);

file.write("RIFF....WAVEfmt ....................data");
file.writeUInt32LE(file.length - 8, 4);
file.writeUInt32LE(16, 16);
file.writeUInt16LE(1, 20);
file.writeUInt16LE(pitches.length, 22);
file.writeUInt32LE(rate, 24);
file.writeUInt32LE(rate * 2 * pitches.length, 28);
file.writeUInt16LE(2 * pitches.length, 32);
file.writeUInt16LE(16, 34);
file.writeUInt32LE(file.length - 44, 40);
for (let i = 0; i < frames; i++) {
  const fade = Math.min(i / 200, (frames - i) / 200, 1);
  pitches.forEach((hz, channel) =>
    file.writeInt16LE(Math.round(32767 * level * fade * Math.sin((2 * Math.PI * hz * i) / rate)), 44 + 2 * (i * pitches.length + channel)));
}
process.stdout.write(file);
