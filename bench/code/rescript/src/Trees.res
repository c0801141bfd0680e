// Builds complete binary trees, mirrors them and walks them.

type rec tree = Leaf | Node(tree, int, tree)

let rec build = (depth, value) =>
  depth == 0 ? Leaf : Node(build(depth - 1, value + 1), value, build(depth - 1, value + 2))

let rec mirror = tree =>
  switch tree {
  | Leaf => Leaf
  | Node(left, value, right) => Node(mirror(right), value, mirror(left))
  }

let rec weigh = tree =>
  switch tree {
  | Leaf => 1
  | Node(left, value, right) => mod(2 * weigh(left) + value + weigh(right), 1000003)
  }

let run = rounds =>
  List.fromInitializer(~length=rounds, seed => weigh(mirror(build(14, seed))))
  ->List.reduce(0, (a, b) => a + b)
