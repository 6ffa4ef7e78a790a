import { brace } from "./brace";
import { grammar } from "./grammar";
import { lex } from "./lex";
import { lttl } from "./lttl";
import { lust } from "./lust";
import { xmlName } from "./xml-name";

export const LANGUAGES = [lttl, lust, brace, lex, xmlName, grammar] as const;
