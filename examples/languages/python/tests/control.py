def walk(tree):
    global seen
    for node in tree, *others:
        if (size := len(node)) > 9: break
        elif not size: continue
        else: yield from walk(*node, **options)
    while True:
        try: assert (yield), "empty"
        except Empty: return
