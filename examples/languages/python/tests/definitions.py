type Pair[T] = tuple[T, T]

@cached
class Stack[T: Item, *Ts, **P](Base, metaclass=Meta):
    async def push(self, /, item: T = None, *more, strict, **options) -> None:
        """Adds an item."""
