// Sound data in the rarer forms of each packing is read, or refused for its true reason.
import { expect, test } from "vitest"
import { edgesOf, load, refusal } from "./files.js"
import { flipped, joined, PATH, tar, XZ, zip, zstd } from "./packings.js"

/** PATH, by each command. */
const by = Object.fromEntries(
  Object.entries({
    "xz --check=sha256":
      "/Td6WFoAAArh+wyhAgAhARYAAAB0L+WjAQAVc291cmNlLHRhcmdldAphLGIKYixjCgAAAPG3Pii0so5FAjnghWKBJXIi/b5XG99vy31nw4XikhY1AAFGFvnocXIYm0uaAQAAAAAKWVo=",
    "xz --lzma2=dict=128MiB":
      "/Td6WFoAAATm1rRGAgAhAR4AAACbB1FmAQAVc291cmNlLHRhcmdldAphLGIKYixjCgAAAKsJ1gRTWdxqAAEuFlYJVd8ftvN9AQAAAAAEWVo=",
    "xz --block-size=9 --check=crc32":
      "/Td6WFoAAAFpIt42AgAhARYAAAB0L+WjAQAIc291cmNlLHRhAAAAAPtSjUwCACEBFgAAAHQv5aMBAAhyZ2V0CmEsYgoAAAAAsq0s5AIAIQEWAAAAdC/lowEAA2IsYwoAao45LwADHQkdCRgETV5Gzj4wDYsCAAAAAAFZWg==",
    "xz --x86 --lzma2":
      "/Td6WFoAAATm1rRGAgEEACEBFgANhjUfAQAVc291cmNlLHRhcmdldAphLGIKYixjCgAAAKsJ1gRTWdxqAAEuFlYJVd8ftvN9AQAAAAAEWVo=",
    "xz --delta --lzma2":
      "/Td6WFoAAATm1rRGAgEDAQAhARZ5IMTuAQAVc/wG/fECx0jtEfX+D5ZXyzaoWMo3pwAAAKsJ1gRTWdxqAAEuFlYJVd8ftvN9AQAAAAAEWVo=",
    bzip2: "QlpoOTFBWSZTWZVepAwAAAlRgAAQAAQ6gJ4AIAAiDSeg0hA0DQXiRRNCNvAuV7nfF3JFOFCQlV6kDA==",
  }).map(([command, text]) => [command, Buffer.from(text, "base64")]),
)
const zeros = Buffer.alloc(70_000)
const withByte = (bytes, at, value) => Buffer.from(bytes).fill(value, at, at + 1)
const zipped = (options) => zip({ "a.csv": PATH }, options)

test.each([
  ...Object.entries(by).slice(0, 3),
  ["zstd with a window of 2 GiB", withByte(zstd(PATH), 5, 21 << 3)],
  ["zstd after a frame to skip", joined(Buffer.from("502a4d180100000007", "hex"), zstd(PATH))],
  ["zstd with zeros after it", joined(zstd(PATH), zeros)],
  ["bzip2 with zeros after it", joined(by.bzip2, zeros)],
  ["bzip2 whose last checksum is zeros", joined(by.bzip2, Buffer.from("425a683917724538509000000000", "hex"))],
  ["a zip with zeros after it", joined(zipped(), zeros)],
  ["a zip with a line after it", joined(zipped(), "\r\n")],
  ["a zip of bzip2", zipped({ method: 12, pack: () => by.bzip2 })],
  ["a zip of zstd", zipped({ method: 93, pack: () => zstd(PATH) })],
  ["a zip of xz", zipped({ method: 95, pack: () => XZ })],
  ["a zip with a path that leads out", zip({ "../../a.csv": PATH })],
  ["a zip with an absolute path", zip({ "/srv/a.csv": PATH })],
  ["a tar of the oldest kind", tar({ "a.csv": PATH }, "")],
  [
    "a tar to which a newer version was appended",
    joined(tar({ "a.csv": "x y\n" }).subarray(0, -1024), tar({ "a.csv": PATH })),
  ],
])("%s is read", async (_, bytes) => {
  expect(edgesOf(await load(bytes))).toBe("a-b:1 b-c:1")
})

test.each([
  [by["xz --x86 --lzma2"], /filter for programs.*xz -dc/],
  [by["xz --delta --lzma2"], /delta filter.*xz -dc/],
  [joined(Buffer.from("28b52ffd015807", "hex"), zstd(PATH).subarray(6)), /with a dictionary.*zstd -dc -D/],
  [zipped({ method: 14 }), /packed with LZMA.*7-Zip/],
  [zipped({ flags: 1 }), /encrypted.*7-Zip/],
  [joined("PK\x07\x08", zipped().subarray(0, 50)), /split into several files/],
  [joined(tar({ "a.csv": PATH }), tar({ "b.csv": PATH })), /several are joined.*tar -xif/],
])("what is sound and not read is not called damaged (%#)", async (bytes, reason) => {
  const message = await refusal(load(bytes))
  expect(message).toMatch(reason)
  expect(message).not.toMatch(/damaged/)
})

test("damage still shows through a check that the decoder lacks, and a zip within a zip that is cut short", async () => {
  expect(await refusal(load(flipped(by["xz --check=sha256"], 30)))).toMatch(/xz data .*fails its checksum/)
  const outer = zip({ "a.zip": zipped() }, { method: 0, pack: (bytes) => bytes })
  expect(await refusal(load(outer.subarray(0, -30)))).toMatch(/zip data is cut short/)
})

test("a zip's names are UTF-8 without the flag, and match with their accents split", async () => {
  const bytes = zip({ "Zu\u0308rich.csv": PATH, "Genève.csv": "x y\n" }, { flags: 0 })
  expect(edgesOf(await load(bytes, { member: "Genève.csv" }))).toBe("x-y:1")
  expect(edgesOf(await load(bytes, { member: "Zürich.csv" }))).toBe("a-b:1 b-c:1")
})
