from ..shop import Order as O
import os.path

first, *rest = table[key] = 1, 2.5, 3j
total: int = 0
try:
    with (open(a) as f, lock):
        total += sum(n for n in f if n)
except* OSError as group:
    raise Failed from group
finally:
    del rest[0]; pass
