// Evaluates a tree of sums, products, choices and variables, for many inputs.

type rec term =
  | Constant(int)
  | Variable(int)
  | Add(term, term)
  | Multiply(term, term)
  | IfEven(term, term, term)
  | Let(term, term)

let rec generate = (depth, seed) => {
  let part = index => generate(depth - 1, mod(seed * 75 + index * 7919, 65537))
  switch (depth, mod(seed, 4)) {
  | (0, _) if mod(seed, 3) == 0 => Constant(mod(seed, 100))
  | (0, _) => Variable(mod(seed, 2))
  | (_, 0) => Add(part(1), part(2))
  | (_, 1) => Multiply(part(1), part(2))
  | (_, 2) => IfEven(part(1), part(2), part(3))
  | _ => Let(part(1), Add(Variable(0), part(2)))
  }
}

let rec fetch = (index, scope) =>
  switch (index, scope) {
  | (0, list{first, ..._}) => first
  | (_, list{_, ...rest}) => fetch(index - 1, rest)
  | (_, list{}) => assert(false)
  }

let rec evaluate = (scope, term) =>
  switch term {
  | Constant(value) => value
  | Variable(index) => fetch(index, scope)
  | Add(left, right) => mod(evaluate(scope, left) + evaluate(scope, right), 10007)
  | Multiply(left, right) => mod(evaluate(scope, left) * evaluate(scope, right), 10007)
  | IfEven(test, yes, no) =>
    mod(evaluate(scope, test), 2) == 0 ? evaluate(scope, yes) : evaluate(scope, no)
  | Let(value, body) => evaluate(list{evaluate(scope, value), ...scope}, body)
  }

let run = inputs => {
  let program = generate(12, inputs + 1)
  List.fromInitializer(~length=inputs, input => evaluate(list{input, input + 1}, program))
  ->List.reduce(0, (a, b) => a + b)
}
