# Fish completion for lindley. The names come from the program's own help, so they cannot go stale.

function __lindley_commands
    lindley --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\) */\1\t/p'
end

function __lindley_options
    lindley (commandline -opc)[2] --help 2>/dev/null |
        sed -n 's/^  \(-h,\)\{0,1\}\(--[a-z-]*\).*/\2/p'
end

complete -c lindley -n __fish_use_subcommand -f -a '(__lindley_commands)'
complete -c lindley -n 'string match -q -- "-*" (commandline -ct)' -f -a '(__lindley_options)'
complete -c lindley -n '__fish_seen_subcommand_from init' -l from -x \
    -a '(lindley init --list | string replace -r " +" \t)'
