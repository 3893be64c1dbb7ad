# Every style of scalar
---
plain: one
  two

  three
single: 'it''s
  folded'
double: "a\n\u00e9\
  \ b"
literal: |+
  text
   more

folded: >2-
    indented
  text
list:
- - a
  -
- b: [c, "d", {e: 1}] # note
