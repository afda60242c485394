// What the points of a sweep say about stability. Nothing here is collective.
#pragma once

#include <rakes/sweep.hpp>
#include <string>
#include <vector>

namespace rakes::api {

/// Whether the value lies to the right of the axis by more than its error.
bool grows(const Eigenpair& pair);

/// As much of the verdict of stability() as an answer of eigs() supports.
Verdict verdict_of(const Result& result);

std::vector<SweepOnset> onsets_of(const SweepResult& sweep);

/// Takes a sweep with its onsets, and the number of points that were asked for.
std::string statement_of(const SweepResult& sweep, std::size_t asked);

}  // namespace rakes::api
