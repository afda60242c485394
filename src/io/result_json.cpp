#include "io/result_json.hpp"

#include <cmath>
#include <optional>

#include "io/json.hpp"

namespace rakes::io {
namespace {

Json region_json(const Region& region) {
  Json json = Json::object();
  const auto add_bound = [&](const char* key, double bound) {
    if (std::isfinite(bound)) json[key] = bound;
  };
  add_bound("min_re", region.min_re);
  add_bound("max_re", region.max_re);
  add_bound("min_im", region.min_im);
  add_bound("max_im", region.max_im);
  if (region.min_distance > 0 || std::isfinite(region.max_distance)) {
    json["center"] = complex_json(region.center);
  }
  if (region.min_distance > 0) add_bound("min_distance", region.min_distance);
  add_bound("max_distance", region.max_distance);
  add_bound("radius", region.radius);
  return json;
}

std::string_view name_of(CoverageMethod method) {
  if (method == CoverageMethod::definite) return "definite";
  return method == CoverageMethod::dense ? "dense" : "random";
}

Json coverage_json(const Coverage& coverage) {
  return {{"certified", coverage.certified},
          {"requested", coverage.requested},
          {"method", name_of(coverage.method)},
          {"miss_probability", coverage.miss_probability},
          {"region", coverage.requested ? region_json(coverage.region) : Json()},
          {"radius_holds_spectrum", coverage.radius_holds_spectrum},
          {"gap", coverage.gap ? complex_json(*coverage.gap) : Json()},
          {"statement", coverage.statement}};
}

Json count_json(const RowCount& count) {
  return {{"found", count.found}, {"dropped", count.dropped}};
}

std::string document(const Result& result, const StabilityResult* stability, const Inputs& inputs) {
  Json json;
  json["format"] = json_format;
  json["status"] = status_word(result.status == Status::converged);
  json["interrupted"] = result.was_interrupted;
  json["inputs"] = {{"A", inputs.a}, {"B", inputs.b ? Json(*inputs.b) : Json()}};
  if (!inputs.coefficients.empty()) json["inputs"]["coefficients"] = inputs.coefficients;
  json["n"] = result.size;
  json["eigenvalues"] = Json::array();
  for (const auto& pair : result.pairs) {
    Json entry = complex_json(pair.value);
    entry["backward_error"] = pair.backward_error;
    entry["error"] = pair.error && std::isfinite(*pair.error) ? Json(*pair.error) : Json();
    if (pair.condition) entry["condition"] = *pair.condition;
    json["eigenvalues"].push_back(std::move(entry));
  }
  json["poles"] = points_json(result.poles);
  json["coverage"] = coverage_json(result.coverage);
  if (stability != nullptr) {
    json["verdict"] = verdict_word(stability->verdict);
    json["knows_leader"] = stability->knows_leader;
    json["discrete"] = inputs.is_discrete;
  }
  json["boundary_rows"] = {{"penalty", count_json(result.boundary_rows.penalty)},
                           {"lone", count_json(result.boundary_rows.lone)}};
  json["counts"] = counts_json(result.counts);
  json["seconds"] = seconds_json(inputs.read_seconds, result.seconds);
  json["notes"] = result.notes;
  json["warnings"] = result.warnings;
  return text_of(json);
}

}  // namespace

std::string_view verdict_word(Verdict verdict) {
  switch (verdict) {
    case Verdict::stable:
      return "stable";
    case Verdict::unstable:
      return "unstable";
    case Verdict::marginal:
      return "marginal";
    case Verdict::inconclusive:
      break;
  }
  return "inconclusive";
}

std::string valid_utf8(std::string_view bytes) {
  return Json::parse(text_of(Json(std::string(bytes)))).get<std::string>();
}

std::string result_json(const Result& result, const Inputs& inputs) {
  return document(result, nullptr, inputs);
}

std::string result_json(const StabilityResult& result, const Inputs& inputs) {
  return document(result, &result, inputs);
}

}  // namespace rakes::io
