// list-leveldb.js DB [compact|count]: a line for each pair that Mojang's library finds, with the key in
// hex and a sum of the value. Opening folds the logs into tables, so give it a copy.
import { createHash } from 'node:crypto'
import { copyFileSync, existsSync, mkdirSync, renameSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const require = createRequire(import.meta.url)

// The package looks for its binary by the kernel's version, and then in build/.
const home = dirname(require.resolve('leveldb-zlib/package.json'))
const binary = join(home, 'build', 'node-leveldb.node')
if (!existsSync(binary)) {
  mkdirSync(dirname(binary), { recursive: true })
  copyFileSync(join(home, 'prebuilds', 'linux-5-x64', 'node-leveldb.node'), `${binary}.${process.pid}`)
  renameSync(`${binary}.${process.pid}`, binary)
}

const [path, mode] = process.argv.slice(2)
const db = new (require('leveldb-zlib').LevelDB)(path, { createIfMissing: false })
const lines = []
await db.open()
if (mode === 'compact') await db.compactRange(Buffer.from([0]), Buffer.alloc(64, 255))
for await (const [key, value] of db) {
  if (mode === 'count') lines[0] = (lines[0] ?? 0) + 1
  else lines.push(`${key.toString('hex')} ${createHash('md5').update(value).digest('hex')}`)
}
await db.close()
console.log(lines.join('\n'))
