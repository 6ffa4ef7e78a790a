// What the two builds of the page have in common.

import { type BuildOptions, build } from "esbuild";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const read = (path: string) => readFileSync(join(root, path), "utf8");

/** The files that `entries` bundle to, by name, and the paths of all that went into them. */
export async function bundle(entries: Record<string, string>, options: BuildOptions = {}) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: Object.entries(entries).map(([path, out]) => ({ in: path, out })),
    outdir: "out",
    bundle: true,
    minify: true,
    loader: { ".ebnf": "text", ".toml": "text" },
    format: "esm",
    target: ["chrome120", "firefox128", "safari17.5"],
    ...options,
    metafile: true,
    write: false,
  });
  const files = new Map(outputFiles.map((file) => [basename(file.path), file.text]));
  return { files, inputs: Object.keys(metafile.inputs) };
}

function licences(inputs: string[]): string {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const entries = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(read(`${folder}/package.json`)) as { name: string; version: string };
    return `== ${name} ${version}\n\n${read(`${folder}/LICENSE`).trim()}\n`;
  });
  return ["The script of the Parsling playground bundles these packages.\n", ...entries].join("\n");
}

/** All the files of the page, by name. `entry` is the script that picks the transport. */
export async function page(entry: string): Promise<Map<string, string>> {
  const banner = { js: "// Built from play/. The licences of what it bundles are in licenses.txt." };
  const { files, inputs } = await bundle({ [entry]: "play", "src/styles/main.css": "play" }, { banner });
  return new Map([
    ...files,
    ["index.html", read("src/index.html")],
    ["icon.svg", read("src/icon.svg")],
    ["licenses.txt", licences(inputs)],
  ]);
}
