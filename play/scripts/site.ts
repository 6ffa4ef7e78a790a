// Writes `site/`: the page with the library as WebAssembly, for any static host.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, page, read, root } from "./bundle";

const TARGET = "wasm32-unknown-unknown";
/** The most that the playground may take to download, with gzip. */
const MAX_BYTES = 1_800_000;
/** A static host sends no policy and can make no nonce. The editor writes a style element, and no script. */
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'";

interface Package {
  name: string;
  version: string;
  license: string | null;
  manifest_path: string;
}

function cargo(...args: string[]): string {
  const options = { cwd: join(root, "wasm"), encoding: "utf8", maxBuffer: 1 << 26 } as const;
  return execFileSync("cargo", args, { ...options, stdio: ["ignore", "pipe", "inherit"] });
}

/** Sorted by name, the copies of a generic function stand side by side, where gzip finds what they share. */
function shrink(module: string): void {
  const passes = ["-O1", "--reorder-functions-by-name", "--strip-debug"];
  execFileSync("npx", ["--no", "--", "wasm-opt", ...passes, module, "--output", module], { stdio: "inherit" });
}

/** Builds the module, and gives the folder that holds it with its JavaScript. */
function buildModule(target: string): string {
  cargo("build", "--locked", "--release", "--target", TARGET);
  const [module, folder] = [join(target, TARGET, "release/parsling_wasm.wasm"), join(target, "bindings")];
  cargo("run", "--locked", "--package", "bindings", "--", module, folder);
  shrink(join(folder, "parsling_bg.wasm"));
  return folder;
}

/** Each different text once, after the crates that have it. */
function crateLicences(packages: Package[]): string {
  const tree = cargo("tree", "--locked", "--target", TARGET, "--edges", "normal,no-proc-macro", "--prefix", "none");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ", 2).join(" ")));
  const byText = new Map<string, string[]>();
  for (const { name, version, license, manifest_path } of packages) {
    if (!linked.has(`${name} v${version}`) || !license) continue;
    const folder = dirname(manifest_path);
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (file) => file.isFile() && /^(licen[cs]e|copying)/i.test(file.name),
    );
    const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
    for (const text of texts.length ? texts : [license]) {
      byText.set(text, [...(byText.get(text) ?? []), `${name} ${version}`]);
    }
  }
  const entries = [...byText].map(([text, crates]) => `== ${crates.join(", ")}\n\n${text}\n`);
  return ["\nIts WebAssembly is built from these crates.\n", ...entries].join("\n");
}

const metadata = cargo("metadata", "--locked", "--format-version", "1", "--filter-platform", TARGET);
const { target_directory, packages } = JSON.parse(metadata) as { target_directory: string; packages: Package[] };
const built = buildModule(target_directory);

const texts = await page("src/entries/site.ts");
const policy = `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />\n    <title>`;
texts.set("index.html", read("src/index.html").replace(' nonce="{nonce}"', "").replace("<title>", policy));
const worker = await bundle(
  { "src/transport/worker.ts": "worker" },
  { format: "iife", alias: { "parsling-wasm": join(built, "parsling.js") }, logLevel: "error" },
);
const module = readFileSync(join(built, "parsling_bg.wasm"));
const playground = new Map<string, string | Buffer>([...texts, ...worker.files, ["parsling.wasm", module]]);

const example = await bundle({ "examples/formula-box.ts": "formula-box" }, { minify: false });
const files = new Map([
  ...playground,
  ...example.files,
  ["formula-box.html", read("examples/formula-box.html")],
  ["licenses.txt", (texts.get("licenses.txt") ?? "") + crateLicences(packages)],
]);

const site = join(root, "site");
rmSync(site, { recursive: true, force: true });
mkdirSync(site);
for (const [name, content] of files) writeFileSync(join(site, name), content);

const size = [...playground.values()].reduce((sum, content) => sum + gzipSync(content).length, 0);
console.log(`site/ is written. The playground is ${size.toLocaleString("en")} bytes with gzip.`);
if (size > MAX_BYTES) {
  console.error(`That is more than ${MAX_BYTES.toLocaleString("en")}.`);
  process.exitCode = 1;
}
