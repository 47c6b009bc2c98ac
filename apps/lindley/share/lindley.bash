# Bash completion for lindley. The names come from the program's own help, so they cannot go stale.
# shellcheck shell=bash

_lindley() {
  local program=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} names
  if ((COMP_CWORD == 1)) && [[ $word != -* ]]; then
    names=$("$program" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\).*/\1/p')
  elif [[ $word == -* ]]; then
    names=$("$program" "${COMP_WORDS[@]:1:COMP_CWORD > 1}" --help 2>/dev/null |
      sed -n 's/^  \(-h,\)\{0,1\}\(--[a-z-]*\).*/\2/p')
  elif [[ ${COMP_WORDS[1]} == init && ${COMP_WORDS[COMP_CWORD - 1]} == --from ]]; then
    names=$("$program" init --list | cut -d ' ' -f 1)
  fi
  mapfile -t COMPREPLY < <(compgen -W "${names-}" -- "$word")
}

complete -o default -F _lindley lindley  # anything else is a file's name
