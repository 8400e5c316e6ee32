/** One HTML file that needs no network: the data, and the script and style that `npm run build` bundles from page/. */
import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { requireFileName } from "../base/files.js"
import { ownFile } from "../base/own-files.js"
import { checkOptions, Toggle, Workers } from "../builder/options.js"
import { writeFile } from "../formats/writers/destination.js"
import { PairCount, type VerifyOptions } from "../query/verify/verify.js"
import type { PageData } from "./data.js"
import { gather } from "./gather.js"

/** Where to write the page, and how to sample the builds that no comparison has measured. */
export interface ReportOptions extends VerifyOptions {
  /** The HTML file, or "-" for standard output. */
  readonly out: string
  /** Replaces a file that is not an earlier report. */
  readonly force?: boolean | undefined
}

/** What a report holds. */
export interface ReportSummary {
  readonly out: string
  readonly bytes: number
  readonly builds: number
  /** The graph is small enough to be drawn. */
  readonly drawn: boolean
  /** Every sampled packet arrived within its promise. */
  readonly ok: boolean
}

const FIELDS = {
  out: Schema.NonEmptyString,
  force: Toggle,
  pairs: Schema.optional(PairCount),
  seed: Schema.optional(Schema.String),
  workers: Schema.optional(Workers),
}
const GENERATOR = '<meta name="generator" content="hopwise">'

export const report = Effect.fnUntraced(function* (
  dir: string,
  given: ReportOptions,
): Effect.fn.Return<ReportSummary, HopwiseError> {
  yield* attempt(() => checkOptions("report", FIELDS, given))
  const { out, force = false, ...options } = given
  yield* attempt(() => requireFileName(out))
  const data = yield* gather(dir, options)
  const page = yield* attempt(() => html(data))
  const bytes = yield* writeFile(out, Stream.make(page), { force, isOurs: (head) => head.includes(GENERATOR) })
  return { out, bytes, builds: data.builds.length, drawn: data.drawing !== null, ok: data.builds.every(({ ok }) => ok) }
})

/** Users' text is only ever in the JSON, which holds no "<". The policy lets no other script run, and nothing load. */
function html(data: PageData): string {
  const [script, style] = ["page.js", "page.css"].map((file) => readFileSync(ownFile(`report/${file}`), "utf8"))
  const digest = createHash("sha256").update(script).digest("base64")
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
${GENERATOR}
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hopwise report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. It loads nothing from the network.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`
}
