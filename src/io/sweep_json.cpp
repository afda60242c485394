#include "io/sweep_json.hpp"

#include <fmt/format.h>

#include "io/json.hpp"

namespace rakes::io {
namespace {

Json point_json(const SweepPoint& point, const PointSource& source) {
  Result result = point.result;
  result.warnings.insert(result.warnings.begin(), source.warnings.begin(), source.warnings.end());
  Json json = {{"parameter", point.parameter}, {"verdict", verdict_word(point.verdict)}};
  json.update(Json::parse(result_json(result, source.inputs)));
  json.erase("format");
  json["followed"] = point.was_followed;
  json["inputs"]["stamp"] = source.stamp;
  for (std::size_t j = 0; j < point.branches.size(); ++j) {
    json["eigenvalues"][j]["branch"] = point.branches[j];
  }
  return json;
}

Json branch_json(const SweepResult& sweep, const Branch& branch) {
  Json json = Json::array();
  std::size_t point = branch.first_point;
  for (const std::complex<double> value : branch.values) {
    json.push_back({{"parameter", sweep.points[point++].parameter},
                    {"re", value.real()},
                    {"im", value.imag()}});
  }
  return json;
}

// NaN becomes null.
Json onset_json(const SweepResult& sweep, const SweepOnset& onset) {
  return {{"parameter", onset.parameter},
          {"frequency", onset.frequency},
          {"error", onset.error},
          {"stable_parameter", sweep.points[onset.stable_point].parameter},
          {"unstable_parameter", sweep.points[onset.unstable_point].parameter},
          {"certified", onset.is_certified},
          {"branch", onset.branch},
          {"point", onset.unstable_point},
          {"eigenvalue", onset.pair}};
}

std::complex<double> complex_of(const Json& json) {
  return {json.at("re").get<double>(), json.at("im").get<double>()};
}

std::optional<double> number_at(const Json& json, const char* key) {
  const auto found = json.find(key);
  return found == json.end() || found->is_null() ? std::nullopt
                                                 : std::optional(found->get<double>());
}

Coverage coverage_of(const Json& json) {
  Coverage coverage;
  json.at("requested").get_to(coverage.requested);
  json.at("certified").get_to(coverage.certified);
  json.at("miss_probability").get_to(coverage.miss_probability);
  json.at("radius_holds_spectrum").get_to(coverage.radius_holds_spectrum);
  json.at("statement").get_to(coverage.statement);
  if (json.at("method") == "dense") coverage.method = CoverageMethod::dense;
  if (!json.at("gap").is_null()) coverage.gap = complex_of(json.at("gap"));
  if (!coverage.requested) return coverage;

  const Json& bounds = json.at("region");
  Region& region = coverage.region;
  for (const auto& [key, bound] : {std::pair("min_re", &region.min_re),
                                   {"max_re", &region.max_re},
                                   {"min_im", &region.min_im},
                                   {"max_im", &region.max_im},
                                   {"min_distance", &region.min_distance},
                                   {"max_distance", &region.max_distance},
                                   {"radius", &region.radius}}) {
    *bound = bounds.value(key, *bound);
  }
  if (bounds.contains("center")) region.center = complex_of(bounds.at("center"));
  return coverage;
}

RowCount rows_of(const Json& json) {
  return {json.at("found").get<std::int64_t>(), json.at("dropped").get<std::int64_t>()};
}

SweepPoint point_of(const Json& json) {
  SweepPoint point;
  json.at("parameter").get_to(point.parameter);
  json.at("followed").get_to(point.was_followed);
  Result& result = point.result;
  if (json.at("status") == "converged") result.status = Status::converged;
  json.at("n").get_to(result.size);
  for (const Json& entry : json.at("eigenvalues")) {
    Eigenpair& pair = result.pairs.emplace_back();
    pair.value = complex_of(entry);
    entry.at("backward_error").get_to(pair.backward_error);
    pair.error = number_at(entry, "error");
    pair.condition = number_at(entry, "condition");
    point.branches.push_back(entry.at("branch").get<std::size_t>());
  }
  for (const Json& pole : json.at("poles")) result.poles.push_back(complex_of(pole));
  result.coverage = coverage_of(json.at("coverage"));
  const Json& rows = json.at("boundary_rows");
  result.boundary_rows = {rows_of(rows.at("penalty")), rows_of(rows.at("lone"))};
  const Json& counts = json.at("counts");
  counts.at("factorizations").get_to(result.counts.factorizations);
  counts.at("solves").get_to(result.counts.solves);
  counts.at("block_solves").get_to(result.counts.block_solves);
  counts.at("restarts").get_to(result.counts.restarts);
  const Json& seconds = json.at("seconds");
  seconds.at("solve").get_to(result.seconds.total);
  seconds.at("factorizations").get_to(result.seconds.factorizations);
  seconds.at("solves").get_to(result.seconds.solves);
  json.at("notes").get_to(result.notes);
  json.at("warnings").get_to(result.warnings);
  return point;
}

PointSource source_of(const Json& point) {
  const Json& json = point.at("inputs");
  PointSource source;
  json.at("A").get_to(source.inputs.a);
  if (!json.at("B").is_null()) source.inputs.b = json.at("B").get<std::string>();
  json.at("stamp").get_to(source.stamp);
  point.at("seconds").at("read").get_to(source.inputs.read_seconds);
  return source;
}

}  // namespace

std::string sweep_json(const SweepResult& sweep, const SweepSources& sources) {
  Json json;
  json["format"] = json_format;
  json["status"] = status_word(sweep.status == Status::converged);
  json["interrupted"] = sweep.was_interrupted;
  json["statement"] = sweep.statement;
  json["list"] = sources.list;
  json["options"] = sources.options;
  for (const char* key : {"onsets", "points", "branches"}) json[key] = Json::array();
  for (const SweepOnset& onset : sweep.onsets) json["onsets"].push_back(onset_json(sweep, onset));
  for (std::size_t k = 0; k < sweep.points.size(); ++k) {
    json["points"].push_back(point_json(sweep.points[k], sources.points.at(k)));
  }
  for (const Branch& branch : sweep.branches)
    json["branches"].push_back(branch_json(sweep, branch));
  json["counts"] = counts_json(sweep.counts);
  return text_of(json);
}

SavedSweep parse_sweep_json(const std::string& text, const std::string& name) {
  const std::string refusal = name + ": cannot resume, as this is not the JSON of a sweep";
  constexpr int deepest = 16;
  const auto check_depth = [&](int depth, Json::parse_event_t, const Json&) {
    if (depth > deepest) throw InputError(refusal);
    return true;
  };
  try {
    const Json json = Json::parse(text, check_depth);
    if (json.at("format") != json_format) throw InputError(refusal + " of this release");
    SavedSweep saved;
    json.at("list").get_to(saved.sources.list);
    json.at("options").get_to(saved.sources.options);
    for (const Json& point : json.at("points")) {
      saved.points.push_back(point_of(point));
      saved.sources.points.push_back(source_of(point));
    }
    return saved;
  } catch (const Json::exception& error) {
    throw InputError(fmt::format(
        "{} ({})", refusal, error.id < 200 ? "it is not valid JSON" : "a key is missing or wrong"));
  }
}

}  // namespace rakes::io
