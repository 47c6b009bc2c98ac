# Prints each line of the file `shown` that the input lacks, and then fails.
#
# Lines must come in order, and agree word for word up to a final "...". Spaces and the length of a
# rule of dashes do not count. On another instruction set a search may take another path, so an
# estimate may be off by 6 of its standard errors and 0.3%, a standard error by a factor of 3, and
# any other decimal by 15%, each beyond its rounding. Whole numbers are exact. If `varies` is set,
# neither numbers nor order count.

function is_number(word) { return word ~ /^[-+]?[0-9]+(\.[0-9]+)?$/ }
function is_plus_minus(word) { return word == "±" || word == "+-" }

function words_of(line, words) {
  gsub(/--+/, "--", line)
  gsub(/[-+]?[0-9]+(\.[0-9]+)?/, " & ", line)
  return split(line, words, " ")
}

function near(wanted, i, found,    allowed) {
  if (wanted[i] !~ /\./) return wanted[i] + 0 == found + 0
  allowed = 0.15 * wanted[i]
  if (is_plus_minus(wanted[i - 1])) allowed = wanted[i] * (found + 0 > wanted[i] + 0 ? 2 : 2 / 3)
  if (is_plus_minus(wanted[i + 1])) allowed = 6 * wanted[i + 2] + 0.003 * sqrt(wanted[i] ^ 2)
  return (found - wanted[i]) ^ 2 <= allowed ^ 2 + 100 ^ (index(wanted[i], ".") - length(wanted[i]))
}

function agree(line, other,    is_cut, wanted, found, count, more, i) {
  is_cut = sub(/\.\.\.$/, "", line)
  count = words_of(line, wanted)
  more = words_of(other, found) - count
  if (more < 0 || (more > 0 && !is_cut)) return 0
  for (i = 1; i <= count; ++i) {
    if (is_number(wanted[i]) && is_number(found[i])) {
      if (!varies && !near(wanted, i, found[i])) return 0
    } else if (wanted[i] != found[i]) {
      return 0
    }
  }
  return 1
}

{ printed[NR] = $0 }

END {
  while ((getline line <shown) > 0) {
    if (line ~ /^ *(\.\.\.)?$/) continue
    for (at = last + 1; at <= NR && !agree(line, printed[at]); ++at) continue
    if (at > NR) {
      print "not printed: " line
      status = 1
    } else if (!varies) {
      last = at
    }
  }
  exit status
}
