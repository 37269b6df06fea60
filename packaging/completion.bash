# Bash completion for rspfscope, rspfcert and rspfref. It needs nothing from bash-completion.
# Rules, profiles and vectors come from the program that is being completed.

# Sets the caller's program, current, previous and command. The arguments are the commands.
_rspf_read_line() {
    program=${COMP_WORDS[0]/#\~\//$HOME/}
    current=${COMP_WORDS[COMP_CWORD]}
    previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash makes three words of --option=value.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
        [[ ${COMP_WORDS[*]:0:COMP_CWORD} =~ --dialect(\ =)?\ [^\ ]+\ =$ ]] && previous=--dialect
    fi
    local word
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $command && " $* " == *" $word "* ]]; then command=$word; fi
    done
    COMPREPLY=()
}

# Not compgen -W, which would expand what it is given.
_rspf_offer() {
    local word
    for word in "$@"; do
        if [[ $word == "$current"* ]]; then COMPREPLY+=("$word"); fi
    done
}

# Offers each line that the command prints.
_rspf_offer_from() {
    local words
    mapfile -t words < <("$@" 2>/dev/null)
    _rspf_offer "${words[@]}"
}

# -f for files, -d for folders.
_rspf_offer_paths() {
    local paths
    mapfile -t paths < <(compgen "$1" -- "$current")
    if ((${#paths[@]} > 0)); then
        COMPREPLY+=("${paths[@]}")
        compopt -o filenames 2>/dev/null
    fi
}

# The argument goes before each name.
_rspf_rules() {
    local mark name
    "$program" explain all | while read -r mark name; do
        if [[ $mark == '###' ]]; then echo "${1-}$name"; fi
    done
}

_rspf_profiles() {
    local path
    path=$(realpath "$(type -P "$program")") &&
        basename -s .yaml "${path%/*}"/../share/rspfscope/profiles/*.yaml
}

_rspf_vectors() {
    "$program" list --json | sed -n 's/.*"vector": "\([^"]*\)".*/\1/p'
}

_rspf_offer_analyzer_options() {
    _rspf_offer --json --router --at --dialect --max-cost --erp --ignore --fail-on \
        --local-time -h --help --version
    case $command in
    '' | audit) _rspf_offer --explain ;;&
    '' | summary | decode | audit | annotate | monitor) _rspf_offer -v --verbose ;;&
    routes | path | graph) _rspf_offer --without --cut --cost ;;&
    routes) _rspf_offer --compare ;;&
    decode | audit | diff | events) _rspf_offer --from --to ;;&
    events | monitor) _rspf_offer --kind ;;&
    stats) _rspf_offer --baud ;;&
    graph) _rspf_offer --svg ;;&
    annotate | graph | report) _rspf_offer -o --output ;;&
    monitor)
        _rspf_offer --dashboard -w --write --rotate-size --rotate-time --resume --wait --speed \
            --forget --user
        ;;
    esac
}

_rspfscope() {
    local program current previous command=
    local commands=(summary decode lsdb routes audit path events diff stats graph report annotate
        monitor neighbours explain help)
    _rspf_read_line "${commands[@]}"
    case $previous in
    --dialect) _rspf_offer spec nos rspfd ;;
    --fail-on) _rspf_offer note warning error never ;;
    help) _rspf_offer "${commands[@]}" ;;
    --kind) _rspf_offer router restart adjacency cost group route spread cause finding ;;
    --explain | explain) _rspf_offer all && _rspf_offer_from _rspf_rules ;;
    --ignore) _rspf_offer_from _rspf_rules "${current%"${current##*,}"}" ;;
    --speed) _rspf_offer max ;;
    --user) _rspf_offer_from compgen -u ;;
    -o | --output | -w | --write | --compare | --resume) _rspf_offer_paths -f ;;
    --router | --at | --max-cost | --without | --cut | --cost | --from | --to | --baud) ;;
    --rotate-size | --rotate-time | --forget) ;;
    *)
        if [[ $current == -* ]]; then
            _rspf_offer_analyzer_options
            return
        fi
        if [[ -z $command ]]; then
            _rspf_offer "${commands[@]}"
        elif [[ $command == monitor ]]; then
            _rspf_offer kiss:// agw:// axudp:// serial: trace:
            if ((${#COMPREPLY[@]} == 1)); then compopt -o nospace 2>/dev/null; fi
            _rspf_offer_from ls /sys/class/net
        fi
        _rspf_offer_paths -f
        ;;
    esac
}

_rspfcert() {
    local program current previous command=
    _rspf_read_line run explore list check
    case $previous in
    -p | --profile) _rspf_offer_from _rspf_profiles && _rspf_offer_paths -f ;;
    -o | --output) _rspf_offer_paths -d ;;
    --html | --junit) _rspf_offer_paths -f ;;
    -j | --jobs | --seed | --count) ;;
    *)
        if [[ $current == -* ]]; then
            _rspf_offer -p --profile -o --output --html --junit --json -j --jobs -v --verbose \
                --seed --count -h --help --version
        elif [[ -z $command ]]; then
            _rspf_offer run explore list check
        else
            _rspf_offer_from _rspf_vectors && _rspf_offer_paths -f
        fi
        ;;
    esac
}

_rspfref() {
    local program current previous command=
    _rspf_read_line
    if [[ $current == -* ]]; then _rspf_offer --check --help --version; else _rspf_offer_paths -f; fi
}

complete -F _rspfscope rspfscope
complete -F _rspfcert rspfcert
complete -F _rspfref rspfref
