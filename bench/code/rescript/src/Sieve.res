// Sums the primes below a limit, by filtering out the multiples of each.

let rec sieve = numbers =>
  switch numbers {
  | list{} => list{}
  | list{prime, ...rest} => list{prime, ...sieve(rest->List.filter(it => mod(it, prime) != 0))}
  }

let run = limit =>
  sieve(List.fromInitializer(~length=limit - 2, index => index + 2))->List.reduce(0, (a, b) => a + b)
