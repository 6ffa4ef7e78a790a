-a ** -b + c * d
not a < b <= c or d and e
x if a is not b else lambda y, z=1: await y.f(z)[1:]
