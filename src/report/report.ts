/** One HTML file that needs no network: the data, and the script and style that `npm run build` bundles from page/. */

import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import * as Stream from "effect/Stream"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { ownFile } from "../base/own-files.js"
import { refuseUrl } from "../base/paths.js"
import { checkOptions, Toggle, Workers } from "../builder/options.js"
import { type Placement, targetOf, writeFile } from "../formats/writers/destination.js"
import { chooseFormat } from "../formats/writers/endings.js"
import { PairCount, type VerifyOptions } from "../query/verify/verify.js"
import { buildsIn } from "../tables/file-names.js"
import { guardOf } from "../tables/provenance.js"
import type { PageData } from "./data.js"
import { gather } from "./gather.js"

/** Where to write the page, and how to sample the builds that no comparison has measured. */
export interface ReportOptions extends VerifyOptions {
  /** The HTML file, or "-" for standard output. */
  readonly out: string
  /** Replaces a file that is protected, or is not an earlier report. */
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
  /** They name each build in the directory that the page leaves out. */
  readonly warnings: ReadonlyArray<string>
}

const FIELDS = {
  out: Schema.NonEmptyString,
  force: Toggle,
  pairs: Schema.optional(PairCount),
  seed: Schema.optional(Schema.String),
  workers: Schema.optional(Workers),
}
const HEAD = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="hopwise">`

export const report = Effect.fnUntraced(function* (
  dir: string,
  given: ReportOptions,
): Effect.fn.Return<ReportSummary, HopwiseError> {
  yield* attempt(() => checkOptions("report", FIELDS, given))
  const { out, force, ...options } = given
  const placement: Placement = {
    ...guardOf({ force }, { builds: [dir, ...buildsIn(dir).map((name) => join(dir, name))] }),
    isOurs: (file) => file.text(1024).startsWith(HEAD),
  }
  yield* attempt(() => {
    refuseUrl(dir, "read")
    chooseFormat(out, ["html"])
    targetOf(out, placement)
  })
  const { warnings, ...data } = yield* gather(dir, options)
  const page = yield* attempt(() => html(data))
  const { bytes } = yield* writeFile(out, Stream.make(page), placement)
  const ok = data.builds.every((build) => build.ok)
  return { out, bytes, builds: data.builds.length, drawn: data.drawing !== null, ok, warnings }
})

/** Users' text is only ever in the JSON, which holds no "<". The policy lets no other script run, and nothing load. */
function html(data: PageData): string {
  const [script, style] = ["page.js", "page.css"].map((file) => readFileSync(ownFile(`report/${file}`), "utf8"))
  const digest = createHash("sha256").update(script).digest("base64")
  return `${HEAD}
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
