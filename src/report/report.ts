/** One HTML file that needs no network: the data, and the script and style that `npm run build` bundles from page/. */
import { createHash } from "node:crypto"
import { readFileSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { requireFileName } from "../base/files.js"
import { writeFile } from "../formats/writers/destination.js"
import type { VerifyOptions } from "../query/verify/verify.js"
import type { PageData } from "./data.js"
import { gather } from "./gather.js"

export interface ReportSummary {
  readonly out: string
  readonly bytes: number
  readonly builds: number
  /** The graph is small enough to be drawn. */
  readonly drawn: boolean
  /** Every sampled packet arrived within its promise. */
  readonly ok: boolean
}

const GENERATOR = '<meta name="generator" content="hopwise">'

export const report = Effect.fnUntraced(function* (
  dir: string,
  { out, force, ...options }: VerifyOptions & { readonly out: string; readonly force: boolean },
): Effect.fn.Return<ReportSummary, HopwiseError> {
  yield* attempt(() => requireFileName(out))
  const data = yield* gather(dir, options)
  const bytes = yield* writeFile(out, Stream.make(html(data)), { force, isOurs: (head) => head.includes(GENERATOR) })
  return { out, bytes, builds: data.builds.length, drawn: data.drawing !== null, ok: data.builds.every(({ ok }) => ok) }
})

/** Users' text is only ever in the JSON, which holds no "<". The policy lets no other script run, and nothing load. */
function html(data: PageData): string {
  const [script, style] = ["./page.js", "./page.css"].map((file) =>
    readFileSync(new URL(file, import.meta.url), "utf8"),
  )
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
