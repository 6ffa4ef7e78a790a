// The page for a static host.

import { start } from "../page";
import { WasmTransport } from "../transport/wasm";

await start(new WasmTransport(new URL(".", import.meta.url)));
