// Builds the page into the crate. With --check it writes nothing, and fails if what is there is stale.

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { page, root } from "./bundle";

const assets = join(root, "../src/play/assets");
const files = await page("src/entries/served.ts");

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
