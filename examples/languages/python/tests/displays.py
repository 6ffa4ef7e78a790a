[a, (b, c)] = (), (1,), [*d], {2}, {3: ..., **e}
[n for n in a], {n for n in b}, {k: v async for k, v in c}
