// What the tabs for LTTL and brace calls share.

import type { Answer, Variable } from "../protocol";
import { type Work, hasGrammar } from "../work";
import { GRAMMAR_OPTIONS } from "./grammar-reading";
import { type Language, guessed, lines } from "./language";

export const variable = (names: string, kind: Variable["kind"], value: string, members = ""): Variable => ({
  names,
  kind,
  members,
  value,
});

const SEPARATORS: [value: string, label: string, character: string][] = [
  [",", "comma", ","],
  [";", "semicolon", ";"],
  ["tab", "tab", "\t"],
  ["|", "bar", "|"],
  [":", "colon", ":"],
  ["space", "space", " "],
];

function separatorOf({ table }: Answer): string | undefined {
  if (!table) return undefined;
  if (table.separator === null) return "none";
  return SEPARATORS.find(([, , character]) => character === table.separator)?.[1] ?? table.separator;
}

/** Input that could not be read at all may be a table too, and these controls may be its cure. */
const mayBeTable = (work: Work, answer: Answer | undefined, value: string) =>
  !hasGrammar(work) && (value !== "" || !["JSON", "lines"].includes(answer?.guess ?? ""));

export const OVER_RECORDS = {
  input: { title: "Records", placeholder: "Paste CSV, JSON or log lines here for one result each." },
  result: "Result",
  hasVariables: true,
  readsWithGrammar: true,
  shares: [36, 42],
  options: [
    {
      name: "from",
      label: "Format",
      hint: "How the records are read",
      home: "input",
      kind: "choice",
      usual: (answer) => guessed(answer?.guess),
      applies: (work) => !hasGrammar(work),
      others: [
        ["csv", "CSV"],
        ["tsv", "TSV"],
        ["json", "JSON"],
        ["jsonl", "JSON Lines"],
        ["lines", "plain lines"],
      ],
    },
    {
      name: "separator",
      label: "Separator",
      hint: "What stands between the fields of a table",
      home: "reading",
      kind: "choice",
      usual: (answer) => guessed(answer && separatorOf(answer)),
      others: SEPARATORS.map(([value, label]) => [value, label]),
      applies: mayBeTable,
    },
    {
      name: "header-line",
      label: "Header line",
      hint: "The line that names the columns; with 0 they are column_1, column_2, …",
      home: "reading",
      kind: "count",
      usual: (answer) => guessed(answer?.table?.header_line.toString()),
      applies: mayBeTable,
    },
    {
      name: "no-quotes",
      label: "No quotes",
      hint: "Read the quotes in a table as plain text",
      home: "reading",
      kind: "flag",
      applies: mayBeTable,
    },
    {
      name: "keep-blank-rows",
      label: "Blank rows",
      hint: "Take rows of bare separators, such as ,, for records",
      home: "reading",
      kind: "flag",
      applies: mayBeTable,
    },
    {
      name: "records",
      label: "Path to the records",
      hint: "Where the records lie within the JSON",
      home: "reading",
      kind: "text",
      usual: "data.items",
      applies: (work, answer, value) => !hasGrammar(work) && (value !== "" || answer?.guess === "JSON"),
    },
    ...GRAMMAR_OPTIONS,
    {
      name: "record",
      label: "Record",
      hint: "Parse the input as a whole, and take each match of this rule or label for a record",
      home: "input",
      kind: "selector",
      usual: "each line",
      applies: hasGrammar,
    },
  ],
} satisfies Partial<Language>;

export const FUNCTIONS =
  "`upper` `lower` `trim` `ltrim` `rtrim` `len` `num` `snake` `camel` `pascal` `kebab` `html` `json` `shell` `csv`";

export const CALCULATIONS = "`add` `sub` `mul` `div` `round` `pad`, in exact decimals";

export const ORDERS = lines(
  "Order,Customer,Email,Total,Status",
  "1041,Ada Lovelace,ADA@example.org,129.50,shipped",
  '1042,"Hopper, Grace",grace@example.org,18.00,Open',
  "1043,Émilie du Châtelet,,240.00,open",
);

export const LOG = lines(
  "06:55:46 Failed password for root from 203.0.113.7 port 38926",
  "07:02:11 Accepted password for ada from 192.0.2.44 port 50112",
  "07:07:38 Failed password for test from 198.51.100.23 port 41650",
);

export const EVENTS = lines(
  '{"user": {"name": "ada", "admin": true}, "tags": ["login", "web"], "took": 0.50}',
  '{"user": {"name": "grace", "admin": false}, "tags": [], "took": 12.25}',
);
