def move(x=0, y):
    pass
