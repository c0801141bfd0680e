// Sorts lists of 2,000 pseudo-random numbers, and hashes them in order.

let rec randoms = (count, seed) =>
  count == 0 ? list{} : list{seed, ...randoms(count - 1, mod(seed * 75 + 74, 65537))}

let rec hash = (total, items) =>
  switch items {
  | list{} => total
  | list{first, ...rest} => hash(mod(total * 31 + first, 1000003), rest)
  }

let rec merge = (left: list<int>, right) =>
  switch (left, right) {
  | (list{}, _) => right
  | (list{x, ...xs}, list{}) => list{x, ...xs}
  | (list{x, ...xs}, list{y, ...ys}) =>
    x <= y ? list{x, ...merge(xs, list{y, ...ys})} : list{y, ...merge(list{x, ...xs}, ys)}
  }

let rec mergeSort = items =>
  switch items {
  | list{first, second, ...rest} => halve(rest, list{first}, list{second})
  | short => short
  }
and halve = (items, left, right) =>
  switch items {
  | list{} => merge(mergeSort(left), mergeSort(right))
  | list{first, ...rest} => halve(rest, list{first, ...right}, left)
  }

let run = rounds =>
  List.fromInitializer(~length=rounds, seed => hash(0, mergeSort(randoms(2000, seed))))
  ->List.reduce(0, (a, b) => a + b)
