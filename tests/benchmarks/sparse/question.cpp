#include "question.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <rakes/error.hpp>

#include "api/parse.hpp"

namespace rakes::bench {

bool Question::has_complex_shift() const {
  return std::any_of(shifts.begin(), shifts.end(), [](Complex z) { return z.imag() != 0; });
}

Question parse_question(int argc, const char* const* argv) {
  if (argc < 3) throw InputError("the arguments are A B KEY=VALUE...; see question.hpp");
  Question q;
  q.a_path = argv[1];
  if (std::string_view(argv[2]) != "-") q.b_path = argv[2];
  using Text = std::string_view;
  const std::map<Text, std::function<void(Text)>> setters{
      {"target", [&](Text t) { q.target = api::parse_complex(t); }},
      {"region", [&](Text t) { q.region = api::parse_rectangle(t); }},
      {"nev", [&](Text t) { q.nev = api::parse_int(t); }},
      {"tol", [&](Text t) { q.tol = api::parse_real(t); }},
      {"certify", [&](Text t) { q.certify = api::parse_int(t) != 0; }},
      {"stability", [&](Text t) { q.certify = q.stability = api::parse_int(t) != 0; }},
      {"radius", [&](Text t) { q.radius = api::parse_real(t); }},
      {"cache_mb", [&](Text t) { q.cache_mb = api::parse_real(t); }},
      {"seed", [&](Text t) { q.seed = api::parse_int(t); }},
      {"shifts", [&](Text t) { q.shifts = api::parse_poles(t); }},
      {"each", [&](Text t) { q.each = api::parse_int(t); }},
      {"basis", [&](Text t) { q.basis = api::parse_int(t); }}};
  for (int i = 3; i < argc && argv[i][0] != '-'; ++i) {
    const Text word = argv[i];
    const auto setter = setters.find(word.substr(0, word.find('=')));
    if (setter == setters.end() || word.size() == setter->first.size()) {
      throw InputError("'" + std::string(word) + "' is no KEY=VALUE of question.hpp");
    }
    setter->second(word.substr(setter->first.size() + 1));
  }
  if (q.shifts.empty() && q.target) q.shifts = {*q.target};
  if (q.each == 0) q.each = q.nev;
  return q;
}

}  // namespace rakes::bench
