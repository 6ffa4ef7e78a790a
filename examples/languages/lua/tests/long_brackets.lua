--[==[ A comment
with ]] in it. ]==] a = [=[ b[c[1]] ]=]
--[ One line only.
d = "\x41\u{42}\z
     C"
