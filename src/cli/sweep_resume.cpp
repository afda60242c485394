#include "cli/sweep_resume.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "api/option_table.hpp"
#include "io/byte_source.hpp"

namespace rakes::cli {
namespace {

namespace fs = std::filesystem;

/// Empty if there is no such file.
std::string content_of(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) return "";
  io::FileSource source(path);
  std::string text;
  std::vector<char> block(io::ByteSource::block_bytes);
  while (const std::size_t count = source.read(block.data(), block.size()))
    text.append(block.data(), count);
  return text;
}

std::string as_typed(const std::map<std::string, std::string>& options) {
  std::string text;
  for (const auto& [flag, value] : options) {
    text += fmt::format("{}{}{}{}", text.empty() ? "" : " ", flag, value.empty() ? "" : " ", value);
  }
  return text.empty() ? "the defaults" : text;
}

/// The working folder may have changed, so the names of the files count and not their folders. A
/// file that has been removed since is no loss.
bool is_unchanged(const io::PointSource& saved, const io::ListedPencil& pencil) {
  const auto name = [](const std::optional<std::string>& path) {
    return io::valid_utf8(fs::path(path.value_or("")).filename().string());
  };
  if (pencil.stamp.empty()) {
    return saved.inputs.a == io::valid_utf8(pencil.a) &&
           saved.inputs.b.value_or("") == io::valid_utf8(pencil.b.value_or(""));
  }
  return name(saved.inputs.a) == name(pencil.a) && name(saved.inputs.b) == name(pencil.b) &&
         saved.stamp == pencil.stamp;
}

}  // namespace

std::map<std::string, std::string> deciding_options(const Arguments& arguments) {
  std::vector<std::string> flags{"--a-storage", "--b-storage", "--tol",        "--boundary-rows",
                                 "--poles",     "--radius",    "--no-certify", "--miss-probability",
                                 "--left"};
  for (const auto& spec : api::option_table()) {
    if (spec.selects) flags.push_back(fmt::format("--{}", spec.name));
  }
  std::map<std::string, std::string> options;
  for (const std::string& flag : flags) {
    if (arguments.has(flag)) options[flag] = arguments.at(flag);
  }
  if (arguments.has("--left-vectors")) options["--left"] = "";
  return options;
}

bool is_complete(const SweepPoint& point) {
  const Coverage& coverage = point.result.coverage;
  return point.result.status == Status::converged && (coverage.certified || !coverage.requested);
}

std::vector<SweepPoint> finished_points(const space::Comm& comm, const std::string& path,
                                        const std::vector<io::ListedPencil>& list,
                                        io::SweepSources& sources) {
  std::string text;
  comm.together([&] {
    if (comm.rank() == 0) text = content_of(path);
  });
  io::share_text(comm, text);
  if (text.empty()) return {};
  io::SavedSweep saved = io::parse_sweep_json(text, path);
  if (saved.sources.options != sources.options) {
    throw InputError(fmt::format("{}: cannot resume a sweep that had {} with {}", path,
                                 as_typed(saved.sources.options), as_typed(sources.options)));
  }
  std::vector<SweepPoint> points;
  for (std::size_t k = 0; k < saved.points.size(); ++k) {
    SweepPoint& point = saved.points[k];
    const auto pencil = std::find_if(list.begin(), list.end(), [&](const io::ListedPencil& entry) {
      return entry.parameter == point.parameter;
    });
    if (pencil == list.end() || !is_complete(point) ||
        !is_unchanged(saved.sources.points[k], *pencil))
      continue;
    sources.points[static_cast<std::size_t>(pencil - list.begin())] = saved.sources.points[k];
    points.push_back(std::move(point));
  }
  return points;
}

}  // namespace rakes::cli
