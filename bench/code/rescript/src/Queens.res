// Counts the ways to place queens on a board, by extending every partial solution.

let rec isSafe = (placed, distance, column) =>
  switch placed {
  | list{} => true
  | list{other, ...rest} =>
    other != column && Math.Int.abs(other - column) != distance && isSafe(rest, distance + 1, column)
  }

let rec solutions = (size, rows) =>
  switch rows {
  | 0 => list{list{}}
  | _ =>
    let extend = placed =>
      List.fromInitializer(~length=size, column => column)
      ->List.filter(column => isSafe(placed, 1, column))
      ->List.map(column => list{column, ...placed})
    solutions(size, rows - 1)->List.map(extend)->List.flat
  }

let run = size => List.length(solutions(size, size))
