a = f
(g)()
