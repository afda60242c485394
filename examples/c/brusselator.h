/* The Brusselator on (0, 1), linearised at its steady state u = a, v = b / a:
 *
 *   u_t = D_u u_xx + (b - 1) u + a^2 v,      v_t = D_v v_xx - b u - a^2 v.
 *
 * Finite volumes of width h give B dx/dt = A x, with B = h I and x = (u1, v1, u2, ...). */
#ifndef BRUSSELATOR_H
#define BRUSSELATOR_H

enum { order = 1000, longest_row = 4 };
static const double width = 1.0 / (order / 2 + 1);

/* Writes one row of A, and returns its length. Rows and columns count from 0. */
static int jacobian_row(int row, int* columns, double* values) {
  const double a = 2, b = 5.45;
  const double reaction[2][2] = {{b - 1, a * a}, {-b, -a * a}};
  const int own = row % 2, other = 1 - own;
  const double diffusion = (own == 0 ? 0.008 : 0.004) / width;
  int length = 0;
  columns[length] = row;
  values[length++] = width * reaction[own][own] - 2 * diffusion;
  columns[length] = row - own + other;
  values[length++] = width * reaction[own][other];
  for (int neighbour = row - 2; neighbour <= row + 2; neighbour += 4) {
    if (neighbour < 0 || neighbour >= order) continue;
    columns[length] = neighbour;
    values[length++] = diffusion;
  }
  return length;
}

#endif
