#include "io/zip_archive.hpp"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <limits>
#include <rakes/error.hpp>

#include "io/fields.hpp"

namespace rakes::io {
namespace {

[[noreturn]] void fail(const std::string& name, std::string_view cause) {
  throw InputError(fmt::format("cannot unpack {}: {}", quote(name), cause));
}

class Member final : public ByteSource {
 public:
  Member(zip_t* archive, std::string name) : name_(std::move(name)) {
    zip_stat_t status;
    if (zip_stat(archive, name_.c_str(), 0, &status) != 0) fail(name_, zip_strerror(archive));
    size_ = static_cast<std::int64_t>(
        std::min<zip_uint64_t>(status.size, std::numeric_limits<std::int64_t>::max()));
    file_ = zip_fopen(archive, name_.c_str(), 0);
    if (file_ == nullptr) fail(name_, zip_strerror(archive));
  }
  ~Member() override { zip_fclose(file_); }

  std::size_t read(char* buffer, std::size_t capacity) override {
    const zip_int64_t count = zip_fread(file_, buffer, capacity);
    if (count < 0) fail(name_, zip_file_strerror(file_));
    done_ += count;
    if (done_ > size_) fail(name_, "it is longer than the archive says");
    return static_cast<std::size_t>(count);
  }
  std::optional<std::int64_t> size() const override { return size_; }

 private:
  std::string name_;
  zip_file_t* file_ = nullptr;
  std::int64_t size_ = 0;
  std::int64_t done_ = 0;
};

}  // namespace

ZipArchive::ZipArchive(const std::string& path) {
  int code = 0;
  archive_ = zip_open(path.c_str(), ZIP_RDONLY, &code);
  if (archive_ != nullptr) return;
  // The directory is at the end, so a file that was cut short does not look like zip at all.
  if (code == ZIP_ER_NOZIP) throw InputError("the zip archive is truncated");
  zip_error_t error;
  zip_error_init_with_code(&error, code);
  const std::string cause = zip_error_strerror(&error);
  zip_error_fini(&error);
  throw InputError(fmt::format("the zip archive is truncated or corrupt ({})", cause));
}

ZipArchive::~ZipArchive() { zip_discard(archive_); }

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> names;
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive_, 0); ++k) {
    if (const char* name = zip_get_name(archive_, static_cast<zip_uint64_t>(k), 0)) {
      names.emplace_back(name);
    }
  }
  return names;
}

bool ZipArchive::has(const std::string& name) const {
  return zip_name_locate(archive_, name.c_str(), 0) >= 0;
}

std::unique_ptr<ByteSource> ZipArchive::open(const std::string& name) const {
  return std::make_unique<Member>(archive_, name);
}

}  // namespace rakes::io
