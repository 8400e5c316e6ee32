import { schemes } from "#schemes/registry.js"
import { describeConformance, describeDirectedConformance } from "../support/conformance.js"

for (const { id } of schemes) describeConformance(id)
for (const { id, directed } of schemes) if (directed) describeDirectedConformance(id, directed)
