# Stretch-3 tables for a generated road-like network. `npm run example` builds and verifies them.
graph: { generate: geometric, nodes: 5000 }
out: ../out/example
scheme: thorup-zwick
params: { k: 2 }
