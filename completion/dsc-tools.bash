# Bash completion for dscenc, dscmod, dscdemod, dscdec and dscsim. Options, types, keys and
# scenarios are asked of the programs themselves.

# _dsc_help_section PROGRAM HEADING: the entries under a heading of --help, one a line.
_dsc_help_section() {
    "$1" --help 2>/dev/null | awk -v heading="$2" '
        /^[^ ]/ { inside = index($0, heading) == 1; next }
        inside && NF { printf "%s%s", /^  [^ ]/ && count++ ? "\n" : "", $0 }
        END { print "" }'
}

_dsc_types() {
    _dsc_help_section dscenc Types | awk '{ print $1 }'
}

# _dsc_named_values KEY
_dsc_named_values() {
    _dsc_help_section dscenc Values | sed -En "/^  ([a-z0-9]+, )?$1[, ]/ {
        s/^  [a-z0-9]+(, [A-Za-z]+)? +//; s/,| or /\n/g; p }" | tr -d ' '
}

# _dsc_values PROGRAM OPTION-OR-KEY: one a line; nothing when there is no list.
_dsc_values() {
    case $2 in
    band) printf '%s\n' hf vhf ;;
    edition) printf '%s\n' 11 16 ;;
    format) printf '%s\n' u8 s16 s32 f32 cu8 cs8 cs16 cf32 ;;
    start-time) printf '%s\n' name mtime ;;
    listen) printf '%s\n' all ch70 ;;
    class | receiver) printf '%s\n' A B D E H M coast ;;
    attempt) printf '%s\n' single multi ;;
    fading) printf '%s\n' good moderate poor disturbed {low,mid,high}-{quiet,moderate,disturbed} mid-nvis ;;
    tone) printf '%s\n' b y dots ;;
    timing) printf '%s\n' typical worst ;;
    status | not-status) printf '%s\n' ok irregular damaged ;;
    type | not-type) _dsc_types && echo alarm ;;
    category | not-category) _dsc_named_values category ;;
    nature | tc1 | tc2 | comm) _dsc_named_values "$2" ;;
    unable) _dsc_named_values tc2 | sed '/^unable-mode$/q' ;;
    station) [[ $1 != *dscsim ]] || printf '%s\n' ship coast other device ;;
    device) "$1" --list-devices 2>/dev/null ;;
    esac
}

# _dsc_operands PROGRAM WORD...: types or scenarios, or the keys of the one among the words.
_dsc_operands() {
    local word names
    case $1 in
    *dscenc) names=$(_dsc_types) ;;
    *dscsim) names=$(_dsc_help_section "$1" Scenarios | awk '{ print $1 }') ;;
    esac
    for word in "${@:2}"; do
        [[ $'\n'$names$'\n' == *$'\n'"$word"$'\n'* ]] || continue
        if [[ $1 == *dscsim ]]; then
            "$1" --list "$word" | sed -En 's/^  ([a-z0-9_]+=).*/\1/p'
        else
            _dsc_help_section "$1" Types | awk -v type="$word" '$1 == type { $1 = "band"; print }' |
                sed 's/area_\*/area_centre area_range_nm/' | tr ' |' '\n' | sed 's/$/=/'
        fi
        return
    done
    echo "$names"
}

# _dsc_offer TYPED: the lines of standard input that begin with it. A list goes on after a comma.
_dsc_offer() {
    local candidate last=${1##*,}
    while IFS= read -r candidate; do
        [[ -n $candidate && $candidate == "$last"* ]] || continue
        printf -v candidate '%s%q' "${1%"$last"}" "$candidate"
        COMPREPLY+=("$candidate")
    done
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}

_dsc_offer_files() {
    compopt -o default 2>/dev/null
}

_dsc_complete() {
    local program=$1 typed=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} name='' help
    COMPREPLY=()
    help=$("$program" --help 2>/dev/null)

    # Bash makes three words of name=value.
    if [[ $typed == = ]]; then
        name=$before typed=
    elif [[ $before == = ]]; then
        name=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $before == -* ]] && grep -Eq -- "^ +(-., )?($before|$before, --[a-z-]+) [^ ]" <<<"$help"; then
        name=$before
    fi

    case ${name#--} in
    -f | file | -o | output | names | operator) _dsc_offer_files ;;
    ?*) _dsc_offer "$typed" < <(_dsc_values "$program" "${name#--}") ;;
    *)
        if [[ $typed == -* ]]; then
            _dsc_offer "$typed" < <(sed -En 's/^  (-.,|   ) (--[a-z-]+).*/\2/p' <<<"$help")
        elif [[ $program == *dscenc || ($program == *dscsim && " ${COMP_WORDS[*]} " != *' --check '*) ]]; then
            _dsc_offer "$typed" < <(_dsc_operands "$program" "${COMP_WORDS[@]:1:COMP_CWORD-1}")
        else
            _dsc_offer_files
        fi
        ;;
    esac
    return 0
}

complete -F _dsc_complete dscenc dscmod dscdemod dscdec dscsim
