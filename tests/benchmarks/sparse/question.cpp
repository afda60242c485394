#include "question.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <rakes/error.hpp>
#include <sstream>
#include <string_view>

namespace rakes::bench {
namespace {

template <class Number>
Number number_in(const std::string& text) {
  std::istringstream stream(text);
  Number number{};
  if (!(stream >> number) || !stream.eof()) throw InputError("'" + text + "' is no number");
  return number;
}

Complex complex_in(std::string text) {
  if (text.empty() || text.back() != 'i') return number_in<double>(text);
  text.pop_back();
  std::size_t length = 0;
  const double first = std::stod(text, &length);
  if (length == text.size()) return {0, first};
  return {first, number_in<double>(text.substr(length))};
}

std::vector<Complex> list_in(const std::string& text) {
  std::istringstream stream(text);
  std::vector<Complex> list;
  for (std::string item; std::getline(stream, item, ',');) list.push_back(complex_in(item));
  return list;
}

}  // namespace

bool Question::has_complex_shift() const {
  return std::any_of(shifts.begin(), shifts.end(), [](Complex z) { return z.imag() != 0; });
}

Question parse_question(int argc, const char* const* argv) {
  if (argc < 3) throw InputError("the arguments are A B KEY=VALUE...; see question.hpp");
  Question q;
  q.a_path = argv[1];
  if (std::string_view(argv[2]) != "-") q.b_path = argv[2];
  using Text = const std::string&;
  const std::map<std::string, std::function<void(Text)>> setters{
      {"target", [&](Text t) { q.target = complex_in(t); }},
      {"nev", [&](Text t) { q.nev = number_in<int>(t); }},
      {"tol", [&](Text t) { q.tol = number_in<double>(t); }},
      {"certify", [&](Text t) { q.certify = number_in<int>(t) != 0; }},
      {"stability", [&](Text t) { q.certify = q.stability = number_in<int>(t) != 0; }},
      {"radius", [&](Text t) { q.radius = number_in<double>(t); }},
      {"cache_mb", [&](Text t) { q.cache_mb = number_in<double>(t); }},
      {"seed", [&](Text t) { q.seed = number_in<int>(t); }},
      {"shifts", [&](Text t) { q.shifts = list_in(t); }},
      {"each", [&](Text t) { q.each = number_in<int>(t); }},
      {"basis", [&](Text t) { q.basis = number_in<int>(t); }}};
  for (int i = 3; i < argc && argv[i][0] != '-'; ++i) {
    const std::string word = argv[i];
    const auto setter = setters.find(word.substr(0, word.find('=')));
    if (setter == setters.end() || word.size() == setter->first.size()) {
      throw InputError("'" + word + "' is no KEY=VALUE of question.hpp");
    }
    setter->second(word.substr(setter->first.size() + 1));
  }
  if (q.shifts.empty() && q.target) q.shifts = {*q.target};
  if (q.each == 0) q.each = q.nev;
  return q;
}

}  // namespace rakes::bench
