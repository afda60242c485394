// Options from a file of Teuchos' XML format.

#include <fmt/format.h>

#include <Teuchos_CommHelpers.hpp>
#include <Teuchos_StringInputSource.hpp>
#include <Teuchos_XMLParameterListReader.hpp>
#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <rakes/error.hpp>
#include <rakes/parameters.hpp>
#include <set>
#include <system_error>

#include "api/parse.hpp"

namespace rakes {
namespace {

/// A longer file was named by mistake.
constexpr std::size_t most_bytes = 1U << 20U;
/// Teuchos recurses once for each level.
constexpr int most_levels = 32;

/// False, with the cause as the text, if the file cannot be read.
bool read_file(const std::string& path, std::string& text) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  text.resize(most_bytes + 1);
  if (file) text.resize(std::fread(text.data(), 1, text.size(), file.get()));
  if (!file || std::ferror(file.get()) != 0) {
    text = std::generic_category().message(errno);
  } else if (text.size() > most_bytes) {
    text = fmt::format("a parameter file may have at most {} bytes", most_bytes);
  } else {
    return true;
  }
  return false;
}

/// Teuchos' own helper leaves the other ranks waiting if rank 0 cannot read the file.
std::string shared_text(const std::string& path, const Teuchos::Comm<int>& comm) {
  std::string text;
  int was_read = comm.getRank() == 0 && read_file(path, text) ? 1 : 0;
  int length = static_cast<int>(text.size());
  Teuchos::broadcast(comm, 0, &was_read);
  Teuchos::broadcast(comm, 0, &length);
  text.resize(static_cast<std::size_t>(length));
  if (length > 0) comm.broadcast(0, length, text.data());
  if (was_read == 0) throw InputError(text);
  return text;
}

/// Refuses what Teuchos passes over: it keeps the last of two equal keys, and reads the int "1e3"
/// and the double "1,5" as 1.
void check(const Teuchos::XMLObject& list, int level) {
  if (level > most_levels) throw InputError(fmt::format("lists nest over {} deep", most_levels));
  std::set<std::string> keys;
  for (int i = 0; i < list.numChildren(); ++i) {
    const Teuchos::XMLObject& child = list.getChild(i);
    check(child, level + 1);
    if (!child.hasAttribute("name")) continue;
    const std::string& key = child.getAttribute("name");
    try {
      if (!keys.insert(key).second) throw InputError("it is given twice");
      if (!child.hasAttribute("type") || !child.hasAttribute("value")) continue;
      const std::string& type = child.getAttribute("type");
      if (type == "int") api::parse_int(child.getAttribute("value"));
      if (type == "double" || type == "float") api::parse_real(child.getAttribute("value"));
      if (type.rfind("unsigned", 0) == 0) api::parse_unsigned(child.getAttribute("value"));
    } catch (const InputError& error) {
      throw InputError(fmt::format("parameter \"{}\": {}", key, error.what()));
    }
  }
}

/// One line, without the place in Teuchos' source and the test that failed there.
std::string cause_of(const std::exception& error) {
  std::string text = error.what();
  if (const auto test = text.find("Throw test that evaluated to true"); test != std::string::npos) {
    text.erase(0, text.find("\n\n", test));
  }
  std::replace(text.begin(), text.end(), '\n', ' ');
  text.erase(0, text.find_first_not_of(' '));
  return text.erase(text.find_last_not_of(' ') + 1);
}

Teuchos::ParameterList parse(const std::string& text) try {
  const Teuchos::XMLObject xml = Teuchos::StringInputSource(text).getObject();
  if (xml.isEmpty()) throw InputError("there is no <ParameterList>");
  check(xml, 1);
  return Teuchos::XMLParameterListReader().toParameterList(xml);
} catch (const std::exception& error) {
  throw InputError(cause_of(error));
}

}  // namespace

Options options_from_xml(const std::string& path, const Teuchos::Comm<int>& comm) try {
  return options_from(parse(shared_text(path, comm)));
} catch (const InputError& error) {
  throw InputError(fmt::format("{}: {}", path, error.what()));
}

}  // namespace rakes
