// What the tabs for LTTL and brace calls share.

import type { Variable } from "../protocol";
import { type Language, lines } from "./language";

export const variable = (names: string, kind: Variable["kind"], value: string, members = ""): Variable => ({
  names,
  kind,
  members,
  value,
});

export const OVER_RECORDS = {
  input: { title: "Records", placeholder: "Paste CSV, JSON or log lines here for one result each." },
  result: "Result",
  hasVariables: true,
  shares: [36, 36],
  options: [
    {
      name: "from",
      label: "Format",
      hint: "How the records are read",
      home: "input",
      kind: "choice",
      usual: "guessed",
      others: [
        ["csv", "CSV"],
        ["tsv", "TSV"],
        ["json", "JSON"],
        ["jsonl", "JSON Lines"],
        ["lines", "plain lines"],
      ],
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
