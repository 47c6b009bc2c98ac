#include "table/column_kinds.hpp"

#include <algorithm>
#include <cctype>

#include "text/spelling.hpp"

namespace lindley::study_impl {
namespace {

using Tokens = std::vector<std::string>;

/// In lower case, parted at whatever is no letter, and within "StudyDay".
Tokens words_in(std::string_view text) {
  Tokens words;
  unsigned char previous = ' ';
  const auto is_letter = [](unsigned char byte) { return byte >= 0x80 || std::isalpha(byte) != 0; };
  for (const char byte : text.substr(0, 100)) {
    const auto letter = static_cast<unsigned char>(byte);
    const bool starts_word =
        !is_letter(previous) || (std::islower(previous) != 0 && std::isupper(letter) != 0);
    previous = letter;
    if (!is_letter(letter)) continue;
    if (starts_word) words.emplace_back();
    words.back() += static_cast<char>(std::tolower(letter));
  }
  return words;
}

/// The words point into `literal`.
Words list_of(std::string_view literal) {
  Words list;
  for (std::size_t start = 0; start < literal.size(); start += list.back().size() + 1)
    list.push_back(literal.substr(start, literal.find(' ', start) - start));
  return list;
}

bool shares_a_word(const Words& list, const Tokens& words) {
  return std::ranges::find_first_of(words, list) != words.end();
}

const Words heading_prefixes = list_of(
    "a n s x y is of pk pc pd ex lb dv obs observation study stdy sample samp smp sampling dose "
    "dosing nom nominal act actual rel visit vis trt treatment cal calendar data meas measurement "
    "drug adm admin cycle num result event rec record collection test trial conc value response");
const Words heading_suffixes = list_of(
    "s n c no nr num number id cd code name nm type typ flag fl ind index idx label cat time");

/// Headings are often run together, as in APERIODN, PCTESTCD or STUDYDAY.
bool is_form_of(std::string_view word, const Words& stems) {
  return std::ranges::any_of(stems, [word](std::string_view stem) {
    const std::size_t at = word.rfind(stem);
    if (at == word.npos) return false;
    const std::string_view rest = word.substr(at + stem.size());
    return (at == 0 || is_among(heading_prefixes, word.substr(0, at))) &&
           (rest.empty() || is_among(heading_suffixes, rest));
  });
}

/// As in "Type of measurement": one of the stems, and else only affixes.
bool is_phrase_of(const Tokens& words, const Words& stems) {
  return shares_a_word(stems, words) && std::ranges::all_of(words, [&](const std::string& word) {
           return is_among(stems, word) || is_among(heading_prefixes, word) ||
                  is_among(heading_suffixes, word);
         });
}

const Words intravenous_words = list_of("iv intravenous intravenously intravascular");
const Words extravascular_words = list_of(
    "po oral orally sc sq subcutaneous im intramuscular ev extravascular tablet capsule rectal");

struct Vocabulary {
  Aspect aspect;
  Words clear;    ///< they settle it as any word of a heading
  Words vague;    ///< they count only with nothing but affixes around them
  Words cells{};  ///< further words that such a column holds
  double seconds = day;
};

const std::vector<Vocabulary> vocabularies{
    {Aspect::calendar, list_of("day dy date dtc dtm timestamp jour datum fecha giorno"),
     list_of("dt dat tag dia d\u00EDa dag dow weekday"), list_of("d mon tue wed thu fri sat sun")},
    {Aspect::calendar, list_of("week wk woche semaine semana"), list_of("wek"), {}, 7 * day},
    {Aspect::calendar, list_of("month mth"), list_of("mon"), {}, 30 * day},
    {Aspect::occasion, list_of("occ ocn occas occasion iov period periode visit cycle session"),
     list_of("per prd vis vst cyc course phase part epoch trt treat treatment profile round "
             "episode admission encounter leg")},
    {Aspect::route, list_of("route rte roa adm admin administration"),
     list_of("form formulation frm iv po sc oral ivpo bolus infusion inf depot via voie"),
     list_of("iv intravenous po oral sc subcutaneous im intramuscular bolus infusion")},
    {Aspect::output,
     list_of("ytype dvid dvtype obsid obstype observationid analyte endpoint matrix specimen "
             "moiety paramcd "
             "testcd compartment"),
     list_of("type typ flag flg output out outeq outcome param parameter test spec assay drug "
             "compound substance entity marker biomarker variable var measure observable kind "
             "name comp cmpt cmt pkpd pd metab metabolite tissue fluid medium species lab yid "
             "respid responseid"),
     list_of("pk pd parent metabolite plasma serum blood urine csf saliva conc concentration cp "
             "effect")}};

/// An age in days or a time since the last dose does not place a row in the calendar.
const Words durations = list_of("age pna pma ga tad tald tsld");

/// Any of these words makes a heading a remark on its row.
const Words remarks = list_of(
    "blq bql bloq lloq loq cens censored note notes comment comments remark rep replicate dup "
    "duplicate aliquot");

const Words measures = list_of(
    "y dv lndv logdv odv conc concentration cobs cp obs value result pred ipred res wres cwres "
    "limit "
    "wt wgt bw weight ht height bmi bsa sex crcl clcr egfr scr creat alb clock tafd ntime nomtime "
    "dose ndose ndoses dosecount ldos doseno dosen dosenum dosenumber num row line rec record "
    "index sample sampleid "
    "sampleno");

/// These may head the measurements themselves, and not the code of what was measured.
const Words quantities = list_of(
    "output out outcome drug compound substance marker biomarker measure assay test lab pd metab "
    "metabolite");

ColumnKind kind_by_heading(const Heading& heading) {
  // A unit tells something in STUDY_DAY, and nothing in CRCL (L/day).
  const bool unit_counts = heading.unit.empty() || seconds_in(heading.unit) ||
                           heading.written.find_first_of("([/") == std::string::npos;
  const Tokens words = words_in(unit_counts ? heading.written : heading.name);
  if (shares_a_word(durations, words)) return {Aspect::harmless};
  std::string whole;
  for (const std::string& word : words) whole += word;
  const bool is_rate = whole.ends_with("perday") || whole.ends_with("perweek");
  for (const Vocabulary& known : vocabularies) {
    const auto is_clear = [&known](std::string_view word) { return is_form_of(word, known.clear); };
    if (!is_rate && (is_clear(whole) || std::ranges::any_of(words, is_clear))) {
      return {known.aspect, true, known.seconds};
    }
  }
  for (const Vocabulary& known : vocabularies) {
    if (is_form_of(whole, known.vague) || is_phrase_of(words, known.vague)) {
      return {.aspect = known.aspect,
              .seconds = known.seconds,
              .may_be_measured = shares_a_word(quantities, words)};
    }
  }
  const bool is_harmless = is_rate || shares_a_word(remarks, words) || is_among(measures, whole) ||
                           is_among(measures, lower_case(heading.name));
  return {is_harmless ? Aspect::harmless : Aspect::unknown};
}

ColumnKind kind_by_cells(const std::vector<std::string>& values) {
  const auto half_are = [&values](const auto& is_such) {
    const auto count = static_cast<std::size_t>(std::ranges::count_if(values, is_such));
    return count > 0 && 2 * count >= values.size();
  };
  if (half_are([](std::string_view cell) { return !date_in(cell).empty(); })) {
    return {.aspect = Aspect::calendar, .is_named = false};
  }
  for (const Vocabulary& known : vocabularies) {
    const auto is_typical = [&known](std::string_view cell) {
      const Tokens words = words_in(cell);
      // D8 is a day, but a bare D is not. A whole sentence is a remark.
      return cell.size() > 1 && words.size() <= 2 &&
             (shares_a_word(known.clear, words) || shares_a_word(known.cells, words));
    };
    // PK1 and PK2 are the names of samples, and not two outputs.
    const bool counts = known.aspect == Aspect::calendar || known.aspect == Aspect::occasion;
    if (half_are(is_typical) && (counts || words_in(values.front()) != words_in(values.back()))) {
      return {.aspect = known.aspect, .seconds = known.seconds, .is_named = false};
    }
  }
  return {};
}

}  // namespace

ColumnKind kind_of(const Heading& heading, const std::vector<std::string>& values) {
  const ColumnKind named = kind_by_heading(heading);
  if (named.aspect != Aspect::unknown && named.aspect != Aspect::harmless) return named;
  // A lone value, as in one row's remark, shows nothing.
  const ColumnKind shown = values.size() > 1 ? kind_by_cells(values) : ColumnKind{};
  return shown.aspect != Aspect::unknown ? shown : named;
}

std::optional<bool> is_intravenous(std::string_view cell) {
  const Tokens words = words_in(replaced(cell, ".", ""));
  const bool is_in_a_vein = shares_a_word(intravenous_words, words);
  if (is_in_a_vein == shares_a_word(extravascular_words, words)) return {};
  return is_in_a_vein;
}

std::string_view date_in(std::string_view cell) {
  const std::string_view date = cell.substr(0, cell.find_first_of(" T", 8));
  const std::size_t first = date.find_first_not_of("0123456789");
  const std::size_t last = date.find_last_not_of("0123456789");
  if (first == date.npos || first == last || date[first] != date[last] ||
      std::string_view("-/.").find(date[first]) == std::string_view::npos || last - first > 4) {
    return {};
  }
  const std::size_t tail = date.size() - last - 1;
  const bool starts_with_year = first == 4 && (tail == 1 || tail == 2);
  const bool ends_with_year = (first == 1 || first == 2) && (tail == 2 || tail == 4);
  return starts_with_year || ends_with_year ? date : std::string_view();
}

}  // namespace lindley::study_impl
