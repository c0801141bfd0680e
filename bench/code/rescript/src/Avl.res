// Inserts 10,000 pseudo-random keys into a balanced search tree, and looks up 10,000 others.

type rec tree = Empty | Node({left: tree, key: int, right: tree, height: int})

let height = tree =>
  switch tree {
  | Empty => 0
  | Node(it) => it.height
  }

let node = (left, key, right) => Node({left, key, right, height: 1 + max(height(left), height(right))})

let lift = (left, low, middle, high, right) =>
  switch middle {
  | Node(middle) => node(node(left, low, middle.left), middle.key, node(middle.right, high, right))
  | Empty => assert(false)
  }

let turnRight = (left, key, right) =>
  switch left {
  | Node({left: outer, key: pivot, right: inner}) =>
    height(outer) >= height(inner)
      ? node(outer, pivot, node(inner, key, right))
      : lift(outer, pivot, inner, key, right)
  | Empty => assert(false)
  }

let turnLeft = (left, key, right) =>
  switch right {
  | Node({left: inner, key: pivot, right: outer}) =>
    height(outer) >= height(inner)
      ? node(node(left, key, inner), pivot, outer)
      : lift(left, key, inner, pivot, outer)
  | Empty => assert(false)
  }

let balance = (left, key, right) =>
  if height(left) > height(right) + 1 {
    turnRight(left, key, right)
  } else if height(right) > height(left) + 1 {
    turnLeft(left, key, right)
  } else {
    node(left, key, right)
  }

let rec insert = (key, tree) =>
  switch tree {
  | Empty => Node({left: Empty, key, right: Empty, height: 1})
  | Node(it) if key < it.key => balance(insert(key, it.left), it.key, it.right)
  | Node(it) if key > it.key => balance(it.left, it.key, insert(key, it.right))
  | Node(_) => tree
  }

let rec has = (key, tree) =>
  switch tree {
  | Empty => false
  | Node(it) if key < it.key => has(key, it.left)
  | Node(it) if key > it.key => has(key, it.right)
  | Node(_) => true
  }

let rec fill = (tree, count, seed) =>
  count == 0 ? tree : fill(insert(seed, tree), count - 1, mod(seed * 75 + 74, 65537))

let rec hits = (tree, count, found) =>
  if count == 0 {
    found + height(tree)
  } else if has(count * 6, tree) {
    hits(tree, count - 1, found + 1)
  } else {
    hits(tree, count - 1, found)
  }

let run = rounds =>
  List.fromInitializer(~length=rounds, seed => hits(fill(Empty, 10000, seed), 10000, 0))
  ->List.reduce(0, (a, b) => a + b)
