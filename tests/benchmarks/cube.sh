# shellcheck shell=bash
# A 3-D problem for the benchmarks. Source this file.

# Convection-diffusion on 40^3 points, by central differences.
write_cube() {
  awk -v n=40 'BEGIN {
    print "%%MatrixMarket matrix coordinate real general"
    print n^3, n^3, 7 * n^3 - 6 * n^2
    for (row = 0; row < n^3; ++row) {
      print row + 1, row + 1, -6 * (n + 1)^2
      for (axis = 0; axis < 3; ++axis) {
        step = n^axis; place = int(row / step) % n; wind = 3 - axis
        if (place > 0) print row + 1, row + 1 - step, (n + 1) * (n + 1 + wind)
        if (place < n - 1) print row + 1, row + 1 + step, (n + 1) * (n + 1 - wind)
      }
    }
  }'
}
