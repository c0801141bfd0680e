// The total escape time over a square grid on the Mandelbrot set.

let rec escape = (real, imaginary, x, y, count) =>
  count == 200 || x *. x +. y *. y > 4.
    ? count
    : escape(real, imaginary, x *. x -. y *. y +. real, 2. *. x *. y +. imaginary, count + 1)

let run = size => {
  let total = each => List.fromInitializer(~length=size, each)->List.reduce(0, (a, b) => a + b)
  let scale = index => 3. *. Int.toFloat(index) /. Int.toFloat(size)
  total(y => total(x => escape(scale(x) -. 2., scale(y) -. 1.5, 0., 0., 0)))
}
