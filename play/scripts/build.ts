// Builds the page into the crate. With --check it writes nothing, and fails if what is there is stale.

import { build } from "esbuild";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const assets = join(root, "../src/play/assets");
const read = (path: string) => readFileSync(join(root, path), "utf8");

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: [
    { in: "src/main.ts", out: "play" },
    { in: "src/styles/main.css", out: "play" },
  ],
  outdir: assets,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome120", "firefox120", "safari17.5"],
  banner: { js: "// Built from play/ by `npm run build`. The licences of what it bundles are in licenses.txt." },
  metafile: true,
  write: false,
});

function licences(): string {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  const entries = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`)) as { name: string; version: string };
    return `== ${name} ${version}\n\n${read(`${folder}/LICENSE`).trim()}\n`;
  });
  return ["The script of the Parsling playground bundles these packages.\n", ...entries].join("\n");
}

const files = new Map([
  ...outputFiles.map((file) => [basename(file.path), file.text] as const),
  ["index.html", read("src/index.html")],
  ["icon.svg", read("src/icon.svg")],
  ["licenses.txt", licences()],
]);

for (const [name, text] of files) {
  const path = join(assets, name);
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`src/play/assets/${name} is stale: run \`npm run build\` in play/`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
  }
}
