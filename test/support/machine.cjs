// Makes a process, and its threads, see another machine. Preload it; HOPWISE_TEST_MACHINE says what differs:
//   files: text by path; a path that ends in "/" hides all below it
//   slowReads: milliseconds for each opening of a stored graph
//   unsyncable: directories can't be synced
//   busyRenames: each rename fails this often before it works
const fs = require("node:fs")
const { files = {}, slowReads, unsyncable, busyRenames } = JSON.parse(process.env.HOPWISE_TEST_MACHINE)

const failure = (code, syscall) => Object.assign(new Error(`${code}: ${syscall}`), { code, syscall })

function before(holder, name, step) {
  const real = holder[name]
  const run = (...args) => step(...args) ?? real(...args)
  holder[name] = holder === fs ? run : async (...args) => run(...args)
}

for (const name of ["readFileSync", "readlinkSync"]) {
  before(fs, name, (path) => {
    const hidden = Object.keys(files).some((folder) => folder.endsWith("/") && String(path).startsWith(folder))
    if (hidden && !files[path]) throw failure("ENOENT", "open")
    return files[path]
  })
}
before(fs, "openSync", (path, flags) => {
  const isRead = /graph[^/]*$/.test(path) && flags !== "wx"
  if (slowReads && isRead) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, slowReads)
})
before(fs, "fsyncSync", (file) => {
  if (unsyncable && fs.fstatSync(file).isDirectory()) throw failure("EINVAL", "fsync")
})
const refusals = new Map()
for (const [holder, name] of [
  [fs, "renameSync"],
  [fs.promises, "rename"],
]) {
  before(holder, name, (from) => {
    refusals.set(from, (refusals.get(from) ?? 0) + 1)
    if (refusals.get(from) <= busyRenames) throw failure("EPERM", "rename")
  })
}
require("node:module").syncBuiltinESMExports()
