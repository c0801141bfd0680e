// Puts 10,000 pseudo-random numbers in a skew heap, and takes them out in order.

type rec heap = Empty | Fork(int, heap, heap)

let rec meld = (one, other) =>
  switch (one, other) {
  | (Empty, _) => other
  | (_, Empty) => one
  | (Fork(x, left, right), Fork(y, _, _)) if x <= y => Fork(x, meld(right, other), left)
  | (_, Fork(y, left, right)) => Fork(y, meld(right, one), left)
  }

let rec fill = (heap, count, seed) =>
  count == 0 ? heap : fill(meld(Fork(seed, Empty, Empty), heap), count - 1, mod(seed * 75 + 74, 65537))

let rec drain = (total, heap) =>
  switch heap {
  | Empty => total
  | Fork(least, left, right) => drain(mod(total * 31 + least, 1000003), meld(left, right))
  }

let run = rounds =>
  List.fromInitializer(~length=rounds, seed => drain(0, fill(Empty, 10000, seed)))
  ->List.reduce(0, (a, b) => a + b)
