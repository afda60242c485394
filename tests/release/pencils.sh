# shellcheck shell=bash
# The pencils that the release's checkpoints belong to. Their entries must not change.

# matrix FIELD ORDER AWK-STATEMENTS: the statements call put(row, column, value[, imaginary part]).
matrix() {
  LC_ALL=C awk -v field="$1" -v n="$2" '
    function put(row, column, re, im) {
      lines[++count] = sprintf(field == "real" ? "%d %d %.17g" : "%d %d %.17g %.17g", row, column, re, im)
    }
    BEGIN {
      '"$3"'
      print "%%MatrixMarket matrix coordinate", field, "general"
      print n, n, count
      for (k = 1; k <= count; ++k) print lines[k]
    }'
}

# chain DAMPING: 40 coupled oscillators. No permutation makes the matrix block triangular.
chain() {
  echo "for (i = 1; i <= 80; ++i) {
    put(i, i, -($1) - int((i - 1) / 2) / 2, i / 8)
    if (i < 80) { put(i, i + 1, i % 2 ? 2 : 0.25); put(i + 1, i, i % 2 ? -2 : 0.25) }
  }"
}

# decay FIRST SCALE: SCALE diag(-1, -2, ...), from row FIRST to the end.
decay() {
  echo "for (i = $1; i <= n; ++i) put(i, i, -(i - $1 + 1) * $2)"
}

# heat_equation A|B: trilinear elements on 5^3 nodes. A has -1e30 on the boundary's diagonal.
heat_equation() {
  matrix real 125 "is_a = \"$1\" == \"A\"; side = 5"'
    for (p = 0; p < n; ++p) for (q = 0; q < n; ++q) {
      mass = 1; stiffness = 0; on_boundary = 0
      for (stride = 1; stride < n; stride *= side) {
        i = int(p / stride) % side; j = int(q / stride) % side
        at_end = i == 0 || i == side - 1
        on_boundary += at_end
        share = i == j ? 2 - at_end : (i - j) ^ 2 == 1
        stiffness = stiffness * share * (i == j ? 2 : 1) / 6 + mass * (i == j ? share : -share)
        mass *= share * (i == j ? 2 : 1) / 6
      }
      if (mass) put(p + 1, q + 1, !is_a ? mass : p == q && on_boundary ? -1e30 : -stiffness)
    }'
}

write_pencils() {
  matrix real 80 "$(chain 0.125)" >stable.mtx
  matrix real 80 "$(chain -0.25)" >unstable.mtx
  matrix complex 80 "$(chain 0.125)" >complex.mtx
  # Ten constraints, each on two unknowns, give infinite eigenvalues of index 2.
  matrix real 90 "$(chain 0.125)"'
    for (c = 1; c <= 10; ++c) for (i = 8 * c - 3; i <= 8 * c - 2; ++i) {
      put(80 + c, i, 1); put(i, 80 + c, 1)
    }' >saddle_A.mtx
  matrix real 90 'for (i = 1; i <= 80; ++i) put(i, i, 1 + i % 3 / 4)' >saddle_B.mtx

  matrix real 66 "put(1, 1, -0.001)
    for (i = 2; i <= 6; ++i) { put(i, i, -0.1); if (i < 6) put(i, i + 1, 1) }
    $(decay 7 1)" >jordan.mtx
  matrix real 306 "put(1, 1, 0.5); put(2, 2, -1); put(3, 3, -2); put(4, 4, -3)
    put(5, 5, -0.1); put(5, 6, 2); put(6, 5, -2); put(6, 6, -0.1)
    $(decay 7 1e15)" >stiff.mtx
  heat_equation A >heat_A.mtx
  heat_equation B >heat_B.mtx
}
