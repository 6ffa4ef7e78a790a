title: Shop
notes: {a: 'say "hi"', b: é}
types:
  - kind: record
    name: order line
    fields: [{name: unitPrice, type: u32}, {name: Count, type: u8}]
  - {kind: choice, name: state, members: [open, sent back]}
