// Writes the tables in data/blocks that come from PrismarineJS's minecraft-data.
// Run it with Node after scripts/test has installed tests/interop/node_modules.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const source = new URL('tests/interop/node_modules/minecraft-data/minecraft-data/data/', root);
const credit = "Made by scripts/block-tables.mjs from PrismarineJS's minecraft-data (MIT licence).";

const read = (path) => JSON.parse(readFileSync(new URL(path, source), 'utf8'));
const paths = read('dataPaths.json');

function write(name, columns, rows) {
  const lines = rows.map((row) => row.join('\t').trimEnd()).sort();
  writeFileSync(new URL(`data/blocks/${name}.tsv`, root), `# ${credit}\n# ${columns}\n${lines.join('\n')}\n`);
}

function spell(properties) {
  return properties
    .map(({ name, values, usual }) => `${name}=${[usual, ...values.filter((value) => value !== usual)].join('|')}`)
    .join(',');
}

// A block's states count up from minStateId, with its last property changing fastest.
function javaProperties(block) {
  let rest = block.defaultState - block.minStateId;
  return block.states.toReversed().map((state) => {
    const values = state.type === 'bool' ? ['true', 'false'] : (state.values ?? [...Array(state.num_values).keys()]).map(String);
    const usual = values[rest % values.length];
    rest = Math.floor(rest / values.length);
    return { name: state.name, values, usual };
  }).toReversed();
}

function javaBlocks() {
  const releases = read('pc/common/protocolVersions.json')
    .filter(({ minecraftVersion: name, dataVersion }) => /^[\d.]+$/.test(name) && dataVersion >= 1519 && paths.pc[name]?.blocks)
    .sort((a, b) => a.dataVersion - b.dataVersion);
  const blocks = new Map();
  releases.forEach((release, index) => {
    for (const block of read(`${paths.pc[release.minecraftVersion].blocks}/blocks.json`)) {
      const after = blocks.get(block.name)?.after ?? releases[index - 1]?.dataVersion ?? 0;
      blocks.set(block.name, { block, after, before: releases[index + 1]?.dataVersion ?? 0 });
    }
  });
  return [...blocks.values()].map(({ block, after, before }) =>
    [block.name, after, before, Number(block.emitLight > 0), spell(javaProperties(block))]);
}

// The versions in the palettes of the releases that have something, as bounds that are not included.
function span(seen, versions) {
  const [first, last] = [Math.min(...seen), Math.max(...seen)];
  return [first > Math.min(...versions) ? first - 1 : 0, last < Math.max(...versions) ? last + 1 : 0];
}

// A property that some releases lack has its default apart, if a palette's version tells which have it.
function bedrockBlocks() {
  const blocks = new Map();
  const versions = [];
  const text = ({ type, value }) => (type === 'byte' ? String(value !== 0) : String(value));
  for (const { blocks: folder, blockStates } of Object.values(paths.bedrock)) {
    if (!blockStates || !existsSync(new URL(`${folder}/blocks.json`, source))) continue;
    const all = read(`${blockStates}/blockStates.json`);
    const listed = new Map(read(`${folder}/blocks.json`).map((block) => [block.name, block]));
    const named = new Map();
    const version = all[0].version;
    versions.push(version);
    for (const state of all) named.set(state.name, [...(named.get(state.name) ?? []), state]);
    for (const [name, states] of named) {
      const stated = all[listed.get(name)?.defaultState];
      const block = blocks.get(name) ?? { seen: [], properties: new Map() };
      block.seen.push(version);
      for (const [key, usual] of Object.entries((stated?.name === name ? stated : states[0]).states)) {
        const old = block.properties.get(key) ?? { values: [], seen: [] };
        const values = [...new Set([...old.values, ...states.map((state) => text(state.states[key]))])];
        block.properties.set(key, { name: key, values, usual: text(usual), seen: [...old.seen, version] });
      }
      blocks.set(name, block);
    }
  }
  return [...blocks].map(([name, { seen, properties }]) => {
    const sorted = [...properties.keys()].sort().map((key) => properties.get(key));
    const passing = sorted.filter((property) => property.seen.length < seen.length);
    const followsVersion = (property) => seen.filter((version) => property.seen.includes(version)).length === property.seen.length;
    return [name, ...span(seen, versions), 0,
      spell(sorted.map((property) => (passing.includes(property) ? { ...property, usual: '' } : property))),
      passing.filter(followsVersion).map((property) => `${property.name}=${property.usual}@${span(property.seen, versions).join('-')}`).join(',')];
  });
}

const numbered = (edition) => Object.entries(read(`${edition}/common/legacy.json`).blocks)
  .map(([number, state]) => [number, state]);
const biomes = (edition, path) => read(`${path}/biomes.json`).map(({ id, name }) => [`${edition} ${id}`, name]);

const columns = 'Name; the DataVersions that it came after and went before, or 0; whether it shines; properties, defaults first.';
write('java_blocks', columns, javaBlocks());
write('bedrock_blocks', `${columns.replace('DataVersions', 'palette versions')} Then the defaults that only some versions have.`, bedrockBlocks());
write('java_numbers', 'ID:VARIANT up to 1.12, and the state that it became.', numbered('pc'));
write('bedrock_numbers', 'ID:0 up to 1.2.13, and the name that it got.',
  numbered('bedrock').filter(([number]) => /^\d+:0$/.test(number) && parseInt(number) < 256)
    .map(([number, state]) => [number, state.replace(/\[.*/, '')]));
const items = Object.values(paths).flatMap(Object.values).filter((path) => path.items)
  .map((path) => path.items).filter((path, index, all) => all.indexOf(path) === index)
  .flatMap((path) => read(`${path}/items.json`)).map(({ name }) => name).filter((name) => /^[a-z0-9_]+$/.test(name));
write('item_names', 'The name of an item in any version of either edition.', [...new Set(items)].map((name) => [name]));
write('biomes', 'The edition with a number, and the name.', [...biomes('java', 'pc/1.17'), ...biomes('bedrock', 'bedrock/1.20.0')]);
