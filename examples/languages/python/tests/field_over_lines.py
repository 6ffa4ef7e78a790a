f"""{
    total
    + 1:>9
}"""
done = True
