# shellcheck shell=bash
# For tests in which each write or allocation of a command goes wrong in turn.
. "$(dirname "$0")/../lib.sh"

# each_fault KIND FILE COMMANDS PROBE: the probe must always print what it did before, or after.
each_fault() {
    local kind=$1 file=w/$2 commands=$3 probe=$4 old new now status n
    cp -R w pristine
    old=$(nbedit "$file" -c "$probe" | cksum)
    nbedit "$file" -c "$commands" 2>/dev/null
    new=$(nbedit "$file" -c "$probe" | cksum)
    [ "$old" != "$new" ] || fail "the commands changed nothing"
    for ((n = 1; ; n += fault_step)); do
        rm -rf w "$XDG_STATE_HOME"
        cp -R pristine w
        status=0
        NBEDIT_FAULT="$kind $n" "$build/tests/fault/nbedit" -j 1 "$file" -c "$commands" 2>errors || status=$?
        grep -q FAULT errors || break
        now=$(nbedit "$file" -c "$probe" | cksum)
        case $kind:$status in
        *:0) same "$kind $n: $new" "$kind $n: $now" ;;
        kill:137 | fail:2 | starve:2) [ "$now" = "$old" ] || same "$kind $n: $new" "$kind $n: $now" ;;
        *) fail "$kind $n: exit status $status: $(<errors)" ;;
        esac
        [ "$kind" = kill ] || same "$kind $n: " "$kind $n: $(find w -name '.*')"
    done
    [ "$n" -gt 5 ] || fail "only $n faults were made"
    rm -rf w
    mv pristine w
}
