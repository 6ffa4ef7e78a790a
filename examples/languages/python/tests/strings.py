rb'\d' b"\""
'''it's
long''' f"{{plain}}"
f"{url}#{part!r:>{width}} {f"{names["a"]=}"}"
