import { schemes } from "#schemes/registry.js"
import { describeConformance } from "../support/conformance.js"

for (const { id } of schemes) describeConformance(id)
