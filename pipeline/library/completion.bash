# shellcheck shell=bash
# Bash completion for batten. Commands, options, stages and keys come from the program itself.

_batten() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} words
    if ((COMP_CWORD == 1)); then
        words=$("$program" --help | awk '/^  [a-z]/ { print $1 }')
    else
        case ${COMP_WORDS[COMP_CWORD - 1]} in
        --from | --until)
            words=$("$program" run none --until '?' 2>&1 | sed 's/.*one of//; s/[,.]//g')
            ;;
        --set)
            words=$("$program" init | awk -F '[ :]+' '/^# [a-z_]+: / { top = $2 } /^#   [a-z]/ { print top "." $2 "=" }')
            compopt -o nospace 2>/dev/null
            ;;
        *)
            [[ $word == -* ]] || return 0
            words="--help $("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | awk '/^  -/ { print $1 }')"
            ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _batten batten
