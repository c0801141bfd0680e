// The doubly recursive Fibonacci function.

let rec run = index => index < 2 ? index : run(index - 1) + run(index - 2)
