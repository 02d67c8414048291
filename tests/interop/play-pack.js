// play-pack.js FOLDER NAME SONG [PASSES]: plays a data pack as the game would, to two listeners, and
// fails unless each hears every note block sound of SONG once, on time, at its pitch, volume and place.
// Prints how many sounds one of them heard, and how many of those were not note blocks'.
import { existsSync, readFileSync } from "node:fs";
import { fold, readSong } from "./song-notes.js";

const [folder, name, songPath, passes = 1] = process.argv.slice(2);
const reach = process.env.EXTRA_NOTES ? 3600 : 1200;
const objectives = new Set();
const functions = new Map();
const players = [0, 1].map(() => ({ tags: new Set(), scores: new Map(), heard: [], waited: 0 }));
let now = 0;
let commands = 0;

function call(id, player) {
  const [space, path] = id.split(":");
  if (!functions.has(id)) {
    const [text, old] = ["function", "functions"].map((kind) => readFileSync(`${folder}/data/${space}/${kind}/${path}.mcfunction`, "utf8"));
    if (text !== old) throw new Error(`${id} differs between releases`);
    functions.set(id, text.split("\n").filter(Boolean));
  }
  for (const line of functions.get(id)) run(line, player);
}

function score(player, objective, value) {
  if (!objectives.has(objective) || value !== (value | 0)) throw new Error(`cannot set ${objective} to ${value}`);
  player.scores.set(objective, value);
}

const forms = [
  [/^function (\S+)$/, (player, id) => call(id, player)],
  [/^execute if score @s (\S+) matches (-?\d+)\.\.(-?\d*) run (.*)$/, (player, objective, low, high, rest) =>
    player.scores.get(objective) >= Number(low) && player.scores.get(objective) <= Number(high || Infinity) && run(rest, player)],
  [/^execute if entity @s\[tag=(\S+)\] run (.*)$/, (player, tag, rest) => player.tags.has(tag) && run(rest, player)],
  [/^execute as @a\[tag=(\S+)\] at @s anchored eyes positioned \^ \^ \^ anchored feet run (.*)$/, (_, tag, rest) =>
    players.filter((player) => player.tags.has(tag)).forEach((player) => run(rest, player))],
  [/^scoreboard objectives add (\S+) dummy$/, (_, objective) => objectives.add(objective)],
  [/^scoreboard players (add|remove) @s (\S+) (\d+)$/, (player, verb, objective, amount) =>
    score(player, objective, (player.scores.get(objective) ?? 0) + (verb === "add" ? 1 : -1) * amount)],
  [/^scoreboard players reset @s (\S+)$/, (player, objective) => player.scores.delete(objective)],
  [/^tag @s (add|remove) (\S+)$/, (player, verb, tag) => (verb === "add" ? player.tags.add(tag) : player.tags.delete(tag))],
  [/^playsound (\S+) record @s \^(\S+) \^ \^(\S+) (\S+) (\S+)$/, (player, id, left, ahead, volume, pitch) => {
    const [, event, octaves] = /^minecraft:block\.note_block\.([a-z_]+?)(?:_(-?1))?$/.exec(id) ?? [];
    if (pitch < 0.5 || pitch > 2) throw new Error(`the game cannot play ${pitch}`);
    player.heard.push({ time: (now - player.waited) / 20, event, volume: Number(volume),
      cents: Math.round(1200 * Math.log2(pitch)) + 2400 * (octaves ?? 0), pan: Math.atan2(-left, ahead) / (Math.PI / 2) });
  }],
];

function run(line, player) {
  if (++commands > 65536) throw new Error("too many commands in one tick");
  for (const [form, act] of forms) {
    const parts = form.exec(line);
    if (parts) return act(player, ...parts.slice(1));
  }
  throw new Error(`unknown command: ${line}`);
}

function tagged(tag) {
  const [ids, old] = ["function", "functions"].map((kind) => readFileSync(`${folder}/data/minecraft/tags/${kind}/${tag}.json`, "utf8"));
  if (ids !== old || !existsSync(`${folder}/pack.mcmeta`)) throw new Error("the pack is not whole");
  return JSON.parse(ids).values;
}

const song = readSong(songPath);
const jumps = Math.min(song.jumps, passes - 1);
const period = song.length - song.loopStart;
const end = song.length + jumps * period;
const expected = song.notes.filter((note) => note.event).flatMap((note) =>
  Array.from({ length: note.time >= song.loopStart ? jumps + 1 : 1 }, (_, pass) => ({ ...note, time: note.time + pass * period, cents: fold(note.cents, reach) })));

// The second listener starts late, and pauses for a while.
const ticks = tagged("tick");
for (const id of tagged("load")) call(id);
for (; now < end * 20 + 40; now++, commands = 0) {
  if (now === 0) call(`${name}:play`, players[0]);
  if ([7, 12, 20].includes(now)) call(`${name}:${now === 12 ? "pause" : "play"}`, players[1]);
  players[1].waited = now < 20 ? 7 : 15;
  for (const id of ticks) call(id);
}

const byNote = (a, b) => a.event.localeCompare(b.event) || a.cents - b.cents || Math.round(1e4 * (a.volume - b.volume)) || Math.round(100 * (a.pan - b.pan)) || a.time - b.time;
expected.sort(byNote);
for (const player of players) {
  const isCutShort = song.jumps > jumps;
  const heard = player.heard.filter((sound) => sound.event).sort(byNote);
  let next = 0;
  for (const sound of heard) {
    const note = expected[next];
    const fits = note && note.event === sound.event && note.cents === sound.cents && Math.abs(note.time - sound.time) <= 0.0251 &&
      Math.abs(note.volume - sound.volume) < 1e-3 && Math.abs(note.pan - sound.pan) < 0.002;
    if (fits) next++;
    else if (!isCutShort || sound.time < end - 0.0251) throw new Error(`heard ${JSON.stringify(sound)}, not ${JSON.stringify(note)}`);
  }
  if (next !== expected.length) throw new Error(`never heard ${JSON.stringify(expected[next])}`);
  if ((player.tags.size > 0) !== isCutShort) throw new Error("it did not end as it should");
  call(`${name}:stop`, player);
  if (player.tags.size + player.scores.size > 0) throw new Error("stop left something behind");
}
console.log(expected.length, players[0].heard.filter((sound) => !sound.event).length);
