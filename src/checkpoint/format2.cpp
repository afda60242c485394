// Format 2: named sections, as docs/formats.md lists them. A reader skips those that it does not
// know.
#include <algorithm>
#include <cstring>
#include <map>
#include <string_view>

#include "checkpoint/snapshot.hpp"

namespace rakes::checkpoint {
namespace {

using space::Archive;
using space::Malformed;

/// The bytes of a name of at most eight letters.
std::uint64_t word_of(std::string_view name) {
  std::uint64_t word = 0;
  std::memcpy(&word, name.data(), std::min(name.size(), sizeof word));
  return word;
}

template <class Item, class Fields>
void each(Archive& archive, std::vector<Item>& items, Fields&& fields) {
  items.resize(archive.count(items.size()));
  for (Item& item : items) fields(item);
}

/// Calls section(name, is_optional, fields) for each, where fields(archive) saves or loads it.
template <class Section>
void for_each_section(State& state, Section&& section) {
  Snapshot& snapshot = state.snapshot;
  section("pencil", false, [&](Archive& archive) { archive(state.pencil); });
  section("question", false, [&](Archive& archive) { archive(state.question); });
  section("run", false, [&run = snapshot.run](Archive& archive) {
    archive(run.is_in_pass, run.is_following, run.is_finished, run.has_looked,
            run.is_half_plane_only, run.pass, run.restarts, run.count, run.basis_size, run.radius);
  });
  section("search", false, [&search = snapshot.search](Archive& archive) {
    archive(search.is_real, search.h, search.g, search.vectors);
    each(archive, search.locked, [&](krylov::RitzValue& value) {
      archive(value.value, value.residual, value.residual_error, value.rounding_error, value.noise);
      value.is_locked = true;
    });
  });
  section("cleared", false, [&cleared = snapshot.cleared](Archive& archive) {
    std::uint64_t high = cleared.seed.value_or(0) >> 32U;
    std::uint64_t low = cleared.seed.value_or(0) & 0xffffffffU;
    archive(cleared.miss_probability, cleared.draw, high, low);
    cleared.seed = high << 32U | low;
    each(archive, cleared.patches,
         [&](certificate::Patch& patch) { archive(patch.centre, patch.radius, patch.is_square); });
  });
  section("lanes", false, [&](Archive& archive) {
    archive(snapshot.has_weights);
    each(archive, snapshot.lanes, [&](certificate::Relation& lane) {
      archive(lane.h, lane.g, lane.f);
      each(archive, lane.segments, [&](certificate::Segment& segment) {
        archive(segment.columns, segment.pole, segment.errors);
      });
    });
  });
  section("factors", false, [&factors = snapshot.factors](Archive& archive) {
    archive(factors.poles, factors.moves, factors.entries, factors.flops, factors.megabytes,
            factors.backward_error);
  });
  // A change in what the controller keeps here takes a new name.
  section("hints1", true, [&](Archive& archive) { archive(snapshot.hints); });
}

}  // namespace

std::vector<double> encode_state(State state) {
  std::vector<double> numbers;
  for_each_section(state, [&](std::string_view name, bool, const auto& fields) {
    Archive archive;
    fields(archive);
    const std::uint64_t word = word_of(name);
    std::memcpy(&numbers.emplace_back(), &word, sizeof word);
    numbers.push_back(static_cast<double>(archive.numbers().size()));
    numbers.insert(numbers.end(), archive.numbers().begin(), archive.numbers().end());
  });
  return numbers;
}

State decode_format_2(const std::vector<double>& numbers) {
  std::map<std::uint64_t, std::vector<double>> sections;
  for (auto next = numbers.begin(); next != numbers.end();) {
    const auto left = static_cast<double>(numbers.end() - next - 2);
    if (left < 0 || !(next[1] >= 0 && next[1] <= left))
      throw Malformed("it has impossible lengths");
    std::uint64_t word = 0;
    std::memcpy(&word, &*next, sizeof word);
    const auto end = next + 2 + static_cast<std::ptrdiff_t>(next[1]);
    sections[word].assign(next + 2, end);
    next = end;
  }
  State state;
  for_each_section(state, [&](std::string_view name, bool is_optional, const auto& fields) {
    const auto section = sections.find(word_of(name));
    if (section == sections.end()) {
      if (is_optional) return;
      throw Malformed("it lacks the section " + std::string(name));
    }
    Archive archive(std::move(section->second));
    fields(archive);
    archive.require(archive.is_exhausted(), "lengths");
  });
  return state;
}

}  // namespace rakes::checkpoint
