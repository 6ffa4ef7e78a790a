import { type Language, lines } from "./language";

export const xmlName: Language = {
  id: "xml-name",
  title: "XML names",
  purpose: "Is a text valid as the name of an XML element or attribute?",
  source: { title: "Names", placeholder: "One name a line" },
  result: "Verdicts",
  shares: [45, 50],
  options: [
    {
      name: "edition",
      label: "Edition",
      hint: "The edition of XML 1.0",
      home: "source",
      kind: "choice",
      usual: "fourth",
      others: [["5", "fifth"]],
    },
    {
      name: "as",
      label: "As",
      hint: "The production to test against",
      home: "source",
      kind: "choice",
      usual: "Name",
      others: [
        ["ncname", "NCName"],
        ["qname", "QName"],
        ["nmtoken", "Nmtoken"],
      ],
    },
  ],
  examples: [
    {
      id: "names",
      title: "Plain, qualified and reserved",
      about: "One name a line, tested by the productions of XML 1.0.",
      source: lines("price", "größe", "svg:rect", "xml:lang", "xmlData", "_private", "row-1.total"),
    },
    {
      id: "columns",
      title: "Column titles as element names",
      about: "Each name that is not valid comes with one that is.",
      source: lines("Customer", "2nd place", "unit price", "cost(EUR)"),
    },
    {
      id: "editions",
      title: "The fourth and the fifth edition",
      about: "The fifth edition allows most of Unicode. Switch the edition to compare.",
      source: lines("имя", "Ĳssel", "smile😀"),
    },
  ],
  reference: [
    ["Name", "A letter, `_` or `:`, then name characters: those, digits, `-`, `.` and combining marks"],
    ["NCName", "A name without a colon"],
    ["QName", "An NCName, or two with a colon between: the prefix and the local part"],
    ["Nmtoken", "Name characters, with no rule for the first"],
    ["qualified", "The name holds a `:`."],
    ["reserved", "The name starts with x, m and l, in any letter case."],
  ],
};
