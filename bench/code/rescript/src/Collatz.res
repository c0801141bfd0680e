// The total length of the Collatz sequences that start below a limit.

let rec steps = (number, count) =>
  if number == 1 {
    count
  } else if mod(number, 2) == 0 {
    steps(number / 2, count + 1)
  } else {
    steps(3 * number + 1, count + 1)
  }

let run = limit => {
  let rec total = (start, found) => start >= limit ? found : total(start + 1, found + steps(start, 0))
  total(1, 0)
}
