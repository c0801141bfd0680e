// Maps, filters and folds lists of 10,000 records with the standard library.

type order = {price: int, quantity: int}

let trial = seed =>
  List.fromInitializer(~length=10000, index => index)
  ->List.map(index => {price: mod(index * 7 + seed, 100), quantity: mod(index, 13)})
  ->List.filter(it => it.quantity > 3)
  ->List.map(it => it.price * it.quantity)
  ->List.reduce(0, (total, value) => mod(total + value, 1000003))

let run = rounds => List.fromInitializer(~length=rounds, trial)->List.reduce(0, (a, b) => a + b)
