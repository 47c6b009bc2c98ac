#include "lindley/study.hpp"

#include "api/access.hpp"
#include "embedded/embedded.hpp"
#include "protocol/problem.hpp"

namespace lindley::study {
namespace {

static_assert(most_samples == impl::most_samples);

constexpr std::size_t most_table_mebibytes = 16;

Study with_table(impl::Source source, const impl::TextFile& file, const TableOptions& options) {
  source.tables.push_back({impl::read_events(file, options.id), file.name});
  return Access::study_of(std::move(source));
}

}  // namespace

Study::Study(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

Study Study::from_file(const std::string& path) {
  return Access::study_of({impl::read_document(path)});
}

Study Study::from_text(std::string_view toml, const std::string& name) {
  return Access::study_of({impl::read_document(impl::decode(toml, name))});
}

Study Study::with(const std::vector<Change>& changes) const {
  impl::Source source = *content_;
  for (const auto& [key, value] : changes) {
    source.overrides.push_back(
        {std::string(impl::trimmed(key)), std::string(impl::trimmed(value))});
  }
  return Access::study_of(std::move(source));
}

Study Study::with_times(const std::vector<double>& times) const {
  impl::Source source = *content_;
  source.overrides.push_back(impl::change_of_times(times));
  return Access::study_of(std::move(source));
}

Study Study::with_table_file(const std::string& path, const TableOptions& options) const {
  return with_table(*content_, impl::read_text_file(path, most_table_mebibytes), options);
}

Study Study::with_table_text(std::string_view text, const std::string& name,
                             const TableOptions& options) const {
  return with_table(*content_, impl::decode(text, name), options);
}

Problem Study::problem() const {
  return problem_of(read_input(*content_, impl::Use::evaluation).study);
}

std::vector<double> Study::design() const {
  const impl::Protocol study = read_input(*content_, impl::Use::evaluation).study;
  return design_of(study, study.design.times);
}

std::vector<Example> examples() {
  std::vector<Example> all;
  for (const auto [name, text] : impl::shipped_studies()) {
    all.push_back(
        {std::string(name), impl::parse_document(text, "").at("title").text, std::string(text)});
  }
  return all;
}

std::string suggestion(std::string_view given, const std::vector<std::string>& words) {
  return impl::suggestion(given, {words.begin(), words.end()});
}

}  // namespace lindley::study
