// Ifpack2's preconditioners, which get a complex matrix in its real form.
//
// An incomplete LU of that is the complex one, but it pivots on the real part of an entry alone. So
// each row is first turned by the phase that makes its diagonal entry real.

#include <fmt/format.h>

#include <Ifpack2_Details_Factory_decl.hpp>
#include <Ifpack2_Parameters.hpp>
#include <Tpetra_RowMatrixTransposer_decl.hpp>
#include <array>
#include <rakes/error.hpp>

#include "shifted/inverse.hpp"
#include "shifted/real_form.hpp"
#include "space/tpetra.hpp"

namespace rakes::shifted {
namespace {

using space::Block;
using space::CrsMatrix;
using Factory =
    Ifpack2::Details::Factory<double, space::LocalId, space::GlobalId, CrsMatrix::node_type>;

/// A value and its index in the matrix, and in factors that are taken to hold thrice as many.
constexpr double megabytes_per_entry = 4 * 12e-6;

class Ifpack2Inverse final : public Inverse {
 public:
  Ifpack2Inverse(const space::ScaledPencil& pencil, const Pole& pole, std::string type,
                 const Teuchos::ParameterList& settings)
      : type_(std::move(type)),
        settings_(settings),
        width_(static_cast<std::size_t>(width_at(pencil, pole))),
        layout_(space::Layout::contiguous(pencil.comm(),
                                          width_at(pencil, pole) * pencil.layout().local_size())),
        phases_(pencil.entries().rows(), 1.0),
        in_(layout_, 1),
        out_(layout_, 1) {
    assemble(pencil.entries(), pole);
    plain_ = compute(matrix_);
  }

  void apply(Block& rhs, Block& x, Side side) override {
    const bool is_plain = side == Side::plain;
    // Few of the preconditioners can be applied transposed.
    if (!is_plain && adjoint_.is_null()) {
      adjoint_ = compute(Tpetra::RowMatrixTransposer<>(matrix_).createTranspose());
    }
    const std::array<const double*, 2> from{rhs.column(0), rhs.column(rhs.columns() - 1)};
    double* in = in_.column(0);
    for (std::size_t i = 0; i < phases_.size(); ++i) {
      const Complex z = Complex(from[0][i], from[1][i]) * (is_plain ? phases_[i] : 1.0);
      in[width_ * i + width_ - 1] = z.imag();
      in[width_ * i] = z.real();
    }
    out_.set_zero();
    (is_plain ? plain_ : adjoint_)->apply(in_.tpetra(), out_.tpetra());
    const double* out = out_.column(0);
    const std::array<double*, 2> to{x.column(0), x.column(x.columns() - 1)};
    for (std::size_t i = 0; i < phases_.size(); ++i) {
      const Complex z = Complex(out[width_ * i], out[width_ * i + width_ - 1]) *
                        (is_plain ? 1.0 : std::conj(phases_[i]));
      to[1][i] = z.imag();
      to[0][i] = z.real();
    }
  }

  double megabytes() const override { return megabytes_; }

 private:
  void assemble(const space::MergedPencil& pencil, const Pole& pole) {
    const auto entry = [&](std::size_t k) { return shifted_entry(pencil, pole, k); };
    pencil.for_each([&](std::size_t i, std::size_t j, std::size_t k) {
      if (width_ == 2 && i == j && entry(k) != 0.0) {
        phases_[i] = std::conj(entry(k)) / std::abs(entry(k));
      }
    });
    const RealRows rows = real_form(pencil, width_, [&](std::size_t i, const auto& add) {
      add(i, 0);  // a constraint has no diagonal entry, and its pivot needs a place
      for (std::size_t k = pencil.offsets[i]; k < pencil.offsets[i + 1]; ++k) {
        add(pencil.columns[k], phases_[i] * entry(k));
      }
    });
    matrix_ = rows.matrix(layout_.map());
    megabytes_ = megabytes_per_entry * static_cast<double>(rows.values.size());
  }

  Teuchos::RCP<Factory::prec_type> compute(const Teuchos::RCP<const CrsMatrix>& matrix) const {
    Teuchos::RCP<Factory::prec_type> preconditioner;
    layout_.comm().together([&] {
      try {
        preconditioner = Factory().create(type_, matrix);
      } catch (const std::invalid_argument&) {
        throw InputError(fmt::format(
            "solver parameters: \"Prec Type\" is '{}', which is not Polynomial, None or a type of "
            "Ifpack2's, such as RILUK, ILUT, RELAXATION or SCHWARZ",
            type_));
      }
      try {
        preconditioner->setParameters(Teuchos::ParameterList(settings_));
      } catch (const std::exception& error) {
        throw InputError(fmt::format("Ifpack2's {} refuses its settings: {}", type_, error.what()));
      }
    });
    layout_.comm().together([&] { preconditioner->initialize(); });
    layout_.comm().together([&] { preconditioner->compute(); });
    return preconditioner;
  }

  std::string type_;
  Teuchos::ParameterList settings_;
  std::size_t width_;
  space::Layout layout_;
  std::vector<Complex> phases_;
  Block in_;
  Block out_;
  Teuchos::RCP<const CrsMatrix> matrix_;
  Teuchos::RCP<Factory::prec_type> plain_;
  Teuchos::RCP<Factory::prec_type> adjoint_;
  double megabytes_ = 0;
};

}  // namespace

std::unique_ptr<Inverse> make_ifpack2_inverse(const space::ScaledPencil& pencil, const Pole& pole,
                                              const std::string& type,
                                              const Teuchos::ParameterList& settings) {
  return std::make_unique<Ifpack2Inverse>(pencil, pole, type, settings);
}

std::vector<std::string> ifpack2_keys() {
  Teuchos::ParameterList valid;
  Ifpack2::getValidParameters(valid);
  std::vector<std::string> keys{"fact: type", "fact: iluk overalloc"};  // read, but not listed
  for (const auto& entry : valid) keys.push_back(entry.first);
  return keys;
}

}  // namespace rakes::shifted
