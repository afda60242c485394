// Scales a pencil so that its rows and columns, and A and B, are of like size.
//
// Sinkhorn's iteration on |A| + t|B|, after Lemonnier and Van Dooren, "Balancing regular matrix
// pencils", SIAM J. Matrix Anal. Appl. 28 (2006). Every factor is a power of two, so scaling adds
// no rounding error.
#pragma once

#include <optional>
#include <vector>

#include "space/merged_pencil.hpp"

namespace rakes::space {

/// The rows of a map may fade by hundreds of decades, and it is the largest that matter. So its
/// unit is at least 1, or else its largest row ratio.
enum class Time { continuous, discrete };

/// The scaled pencil is (a_rows A columns, b_rows B columns), all three diagonal, with
/// b_rows = unit * a_rows. Its eigenvalues are the user's divided by unit.
struct Scaling {
  std::vector<double> a_rows;
  std::vector<double> b_rows;
  std::vector<double> columns;
  double unit = 1;
  Time time = Time::continuous;
};

/// The size of each owned row of A C and of B C, for the column factors C.
struct RowSums {
  std::vector<double> a;
  std::vector<double> b;
};

/// Algebraic unknowns can grow this much unseen. Their rounding errors then stay within what the
/// coverage bound allows for.
inline constexpr double algebraic_factor = 128;

double power_of_two_near(double x);

/// Collective. The largest value over the smallest.
double spread_of(const Comm& comm, const std::vector<double>& values);

/// Collective. Sets the unit, unless one is given, and row factors that are not rounded yet.
void normalise_rows(const Comm& comm, const RowSums& sums, Scaling& scaling,
                    std::optional<double> unit = std::nullopt);

/// Throws InputError for an owned "row" or "column" that is zero in both matrices.
[[noreturn]] void refuse_empty_line(const Layout& layout, std::size_t index, const char* line);

/// Collective. Scales the entries in place: each row of |A| + |B| then sums to about 1, and in a
/// typical row the two matrices weigh the same. Throws InputError for a row or column that is
/// zero in both, since the pencil is then singular. A given unit must be a power of two.
Scaling equilibrate(MergedPencil& pencil, std::optional<double> unit = std::nullopt,
                    Time time = Time::continuous);

/// Collective. For each local column, whether B has an entry in it.
std::vector<bool> columns_in_b(const MergedPencil& pencil);

/// Collective. Scales further so that the unknowns absent from B, such as pressures, weigh little
/// in a norm. They follow from the others, and where they dominate a vector they only drown them.
/// Returns the extra factor of each owned column.
std::vector<double> lighten_algebraic_unknowns(MergedPencil& pencil, Scaling& scaling);

}  // namespace rakes::space
