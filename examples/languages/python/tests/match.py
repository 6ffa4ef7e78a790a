match = type(case)
match match:
    case [1, *rest] | {"k": -2, **rest} if rest:
        pass
    case shapes.Point(0, y=Axis.TOP) as point:
        pass
