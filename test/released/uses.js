// The uses of the command that scripts/record-interface.js records for a release. They run in order, in one folder.
// Give each new command, flag and JSON field a use here, and take none away.
const links = "from,to,cost,name\na,b,1,x\nb,c,2,y\nc,d,1,z\na,d,9,w\nd,d,1,v\ne,f,1,u\n"
const pairs = "from,to\na,c\na,e\n"
const job = {
  graph: "links.csv",
  out: "from-job",
  format: "csv",
  source: "from",
  target: "to",
  weight: "cost",
  encoding: "utf-8",
  unweighted: false,
  scheme: "thorup-zwick",
  params: { k: 3 },
  seed: 7,
  distances: false,
  workers: 1,
  memory: "2GB",
  force: true,
}
const named = {
  nodes: [
    { id: 1, label: "x" },
    { id: 2, label: "y" },
  ],
  links: [{ source: 1, target: 2 }],
}
const quietly = "--workers 1 --progress none --json"

export const uses = [
  { run: "schemes --json" },
  ...["grid", "geometric", "power-law", "tree"].map((family) => ({
    run: `generate ${family} --nodes 30 --seed s --out ${family}.txt --json`,
  })),
  { run: "generate high-girth --nodes 30 --stretch 1 --out girth.txt --json" },
  {
    run: "info links.csv --format csv --source from --target to --weight cost --encoding utf-8 --json",
    files: { "links.csv": links },
  },
  { run: "info - --node-name label --unweighted --json", input: JSON.stringify(named) },
  { run: "build links.csv --dry-run --memory 2GB --json" },
  { run: "build links.csv --out tables --distances --seed s --workers 1 --progress jsonl --json" },
  { run: "build --config job.json --progress none --json", files: { "job.json": JSON.stringify(job) } },
  { run: `build links.csv --out overlay --scheme gupta-maggs-zhou --param tau=1 --force ${quietly}` },
  { run: "status tables --json" },
  { run: `verify tables --pairs all --seed s ${quietly}` },
  { run: "route tables a c --handshake --json" },
  { run: "route tables a e --handshake --json" },
  { run: "route overlay a c --overlay --json" },
  { run: "distance tables --pairs - --json", input: pairs },
  { run: "distance tables --pairs - --raw --encoding utf-8", input: pairs, csv: true },
  ...["nodes", "addresses", "ports", "entries"].flatMap((table) => [
    { run: `export tables --to csv --table ${table} --raw --out -`, csv: true },
    { run: `export tables --to jsonl --table ${table} --out -` },
  ]),
  ...["parquet", "node", "iproute2"].map((to) => ({ run: `export tables --to ${to} --out ${to} --force --json` })),
  {
    run:
      "compare links.csv --out compared --scheme cowen --scheme peleg-upfal --scheme thorup-zwick:k=3 " +
      `--max-stretch 3 --max-table-bytes 4k --pairs 20 --force ${quietly}`,
  },
  { run: `report compared --out report.html --force ${quietly}` },
  { run: "spanner grid.txt --param k=2 --json" },
  { run: "spanner grid.txt --out spanner.csv --json" },
  ...["lenzen-patt-shamir", "bellman-ford", "gupta-maggs-zhou"].map((algorithm) => ({
    run: `simulate links.csv --algorithm ${algorithm} --out simulated --force --seed s --json`,
  })),
  { run: "diameter links.csv --param k=2 --simulate --json" },
  { run: "steiner links.csv --terminals - --simulate --json", input: "node,group\na,1\nc,1\n" },
  {
    run: `build streets.csv --out streets --directed --reverse-weight reverse_cost ${quietly}`,
    files: { "streets.csv": "source,target,cost,reverse_cost\na,b,1,-1\nb,c,1,2\nc,a,1,-1\n" },
  },
  { run: "route streets b a --json" },
  { run: `verify streets ${quietly}` },
  {
    run: `build changed.csv --previous tables --out rebuilt --landmarks landmarks.txt ${quietly}`,
    files: { "changed.csv": `${links}c,g,1,t\n`, "landmarks.txt": "b\n" },
  },
  { run: `diff tables rebuilt ${quietly}` },
  { run: "export rebuilt --since tables --to csv --table ports --out -", csv: true },
  { run: "route tables --pairs - --shortest --path --json", input: pairs },
  { run: "matrix tables --from landmarks.txt --out -", csv: true },
  { run: `traffic tables --demands - --out loads.csv ${quietly}`, input: "from,to,amount\na,c,2\n" },
  { run: "generate grid --nodes 9 --out tree.txt --force --json" },
  { run: "spanner grid.txt --out tree.txt --force --json" },
  { run: "route tables a nobody --json" },
  { run: "info missing.csv --json" },
  { run: "worker --json" },
  { run: "build links.csv --out starved --memory 10MB --progress jsonl --json" },
  { run: "build - --out stopped --progress jsonl", signal: "SIGINT" },
  { run: "build - --out stopped --progress jsonl", signal: "SIGTERM" },
  { run: `verify tables ${quietly}`, damaged: "tables" },
]
