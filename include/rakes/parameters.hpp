#pragma once

/// \file
/// Options from a Teuchos::ParameterList or an XML file.

#include <rakes/options.hpp>
#include <string>

namespace Teuchos {
template <class Ordinal>
class Comm;
}

namespace rakes {

/// The options that a list sets; docs/trilinos.md has the keys. Not collective.
///
/// An unknown key or a bad value throws InputError, which names the key and suggests the one that
/// was probably meant. The sublist "Solver Parameters" becomes Options::solver_parameters.
Options options_from(const Teuchos::ParameterList& list);

/// The options in a file of Teuchos' XML format. Collective: rank 0 reads the file, and any fault
/// in it throws InputError on every rank.
Options options_from_xml(const std::string& path, const Teuchos::Comm<int>& comm);

}  // namespace rakes
