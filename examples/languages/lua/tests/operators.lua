return -a ^ -b + #c * 0x1p4, a .. b .. c, not a == b or c and d & 1 << 2
