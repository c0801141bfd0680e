// Steps a planet round a star, with vectors as records, and counts the steps that it spends near it.

type vector = {x: float, y: float}

let plus = (a, b) => {x: a.x +. b.x, y: a.y +. b.y}
let scale = (factor, a) => {x: factor *. a.x, y: factor *. a.y}
let magnitude = a => Math.sqrt(a.x *. a.x +. a.y *. a.y)

let rec simulate = (steps, position, velocity, near) =>
  if steps == 0 {
    near
  } else {
    let distance = magnitude(position)
    let faster = plus(velocity, scale(-0.001 /. (distance *. distance *. distance), position))
    let moved = plus(position, scale(0.001, faster))
    simulate(steps - 1, moved, faster, distance < 1.5 ? near + 1 : near)
  }

let run = steps => simulate(steps, {x: 1., y: 0.}, {x: 0., y: 1.2}, 0)
