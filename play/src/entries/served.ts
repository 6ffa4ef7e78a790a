// The page as `parsling play` serves it.

import { start } from "../page";
import { HttpTransport } from "../transport/http";

await start(new HttpTransport());
