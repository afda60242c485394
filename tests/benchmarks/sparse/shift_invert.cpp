#include "shift_invert.hpp"

#include "io/matrix_file.hpp"
#include "space/assembly.hpp"
#include "space/runtime.hpp"

namespace rakes::bench {

ShiftInvert::ShiftInvert(const Pencil& pencil, Complex shift, Answer& answer)
    : pencil_(pencil), shift_(shift), pole_(shift / pencil_.unit()), answer_(answer) {
  solver_ = shifted::make_direct_solver(pencil_, {shifted::has_mumps ? "mumps" : "klu2"});
  factors_ = solver_->factorize(pole_, shifted::Pivoting::standard);
  if (!factors_) throw Error("the shifted matrix is singular");
  ++answer.factorizations;
}

space::Block ShiftInvert::apply(const space::Block& x) const {
  const space::Block rhs = pencil_.apply_b(x);
  ++answer_.solves;
  return factors_->solve(rhs, shifted::Side::plain);
}

void ShiftInvert::add_pair(Complex value, const space::Block& vector) const {
  answer_.pairs.push_back({shift_ + pencil_.unit() / (pole_.beta * value),
                           space::local_values(pencil_.original_vector(vector).share()), shift_});
}

int run_on_operator(int argc, char** argv,
                    const std::function<bool(const ShiftInvert&, const Question&)>& iterate) {
  const space::Runtime runtime;
  return run_contender(argc, argv, [&](const Question& question) -> std::optional<Answer> {
    if (question.shifts.size() != 1) return std::nullopt;
    const Pencil pencil =
        io::read_pencil(space::Comm(MPI_COMM_SELF), question.a_path, question.b_path);
    Answer answer;
    const Stopwatch stopwatch;
    if (!iterate(ShiftInvert(pencil, question.shifts.front(), answer), question))
      return std::nullopt;
    answer.seconds = stopwatch.seconds();
    return answer;
  });
}

}  // namespace rakes::bench
