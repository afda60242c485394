#include "control/question.hpp"

#include <fmt/format.h>

#include "control/request.hpp"

namespace rakes::control {

void persist_question(space::Archive& archive, const Options& options, bool is_stability) {
  const auto same = [&](const char* name, const auto& value) {
    auto saved = value;
    archive(saved);
    if (saved == value) return;
    throw InputError(fmt::format(
        "it is from a run with another {}. Give the same, or another checkpoint file", name));
  };
  same("command", is_stability);
  same("which", static_cast<int>(which_of(options)));
  same("nev", static_cast<double>(options.count));
  same("target", options.target);
  const Rectangle box = options.region.value_or(Rectangle{});
  same("region", std::vector{box.min_re, box.max_re, box.min_im, box.max_im});
  same("tol", options.tolerance);
  same("radius", options.radius);
  same("choice of no-certify", options.certify);
  same("arithmetic", options.arithmetic == Arithmetic::complex);
  same("list of poles", options.poles);
  same("max-basis", static_cast<double>(options.max_basis.value_or(0)));
  same("restart-length", static_cast<double>(options.restart_length.value_or(0)));
  same("pole rule", static_cast<bool>(options.pole_rule));
  same("ordering", static_cast<bool>(options.ordering));
}

}  // namespace rakes::control
