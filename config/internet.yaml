# An Internet-like network, where a few hubs make good landmarks. For your own, write `graph: path/to/file`.
graph: { generate: power-law, nodes: 20000, seed: internet }
out: ../out/internet
seed: first try
workers: 2
