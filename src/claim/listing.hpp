// From the evidence to a claim: which values to list, and the region that they leave empty.
#pragma once

#include "claim/claim.hpp"

namespace rakes::claim {

/// Values, or keys, that agree to this relative difference plus their errors count as equal.
inline constexpr double relative_tie = 1e-9;
/// How far a region reaches beyond the last listed value, relative to it.
inline constexpr double relative_overhang = 1e-6;

/// Whether the true eigenvalue may have a modulus up to the radius.
bool may_lie_within(const Value& value, double radius);

/// The order holds indices of the values, by rising key. Returns how many of them lead up to the
/// last that may have a key of `boundary` or less, vague ones aside.
std::size_t may_qualify(const Ordering& ordering, double boundary, const std::vector<Value>& values,
                        const std::vector<std::size_t>& order);

/// Puts each value next to its conjugate, the upper one first. Returns, for each place, whether
/// the value there needs the next one.
std::vector<bool> pair_conjugates(const std::vector<Value>& values,
                                  std::vector<std::size_t>& order);

/// Adds the evidence on another part of the spectrum.
void join(Evidence& whole, const Evidence& part);

/// The most that the evidence suggests. It is no result until it has passed audit().
Claim draft(const Question& question, const Evidence& evidence);

}  // namespace rakes::claim
